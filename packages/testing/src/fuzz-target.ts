/** A parser that `npm run fuzz` attacks. A package lists its own in `test/fuzz-targets.ts`. */
export interface FuzzTarget {
  name: string;
  /** Small valid inputs, which the fuzzer damages. */
  seeds(): Uint8Array[] | Promise<Uint8Array[]>;
  /** Parses one input. It may return or throw a `CodecError`; anything else is a finding. */
  run(bytes: Uint8Array): unknown;
  /** Mends an input's checksums, so that damage reaches the code behind them. */
  repair?(bytes: Uint8Array): Uint8Array;
}
