// What the codecs from bytes to bytes share: where the result goes, and how long it may be.
import { checkBytes } from "./bytes.js";
import { CodecError } from "./errors.js";
import { allocate } from "./limits.js";

/** Options of a `decompress` that gives bytes. */
export interface BytesOutputOptions {
  /** An array of exactly the decoded size, to be filled. The result is then a view of it. */
  out?: ArrayBufferView;
}

/** What the caller knows of a result. With `out`, it knows `byteLength` too. */
export interface ByteTarget {
  byteLength?: number;
  out?: Uint8Array;
}

/** A compressor's raw format, as a container of blocks uses it. */
export interface BlockDecoder {
  /** The most bytes that one byte of the format can stand for. */
  mostRatio: number;
  /** Fills `out` exactly, or throws. */
  decode(packed: Uint8Array, out: Uint8Array): void;
}

/** Compresses a block into a view that lasts until the next call. */
export type BlockEncoder = (bytes: Uint8Array) => Uint8Array;

export function damaged(what: string, fault: string): CodecError {
  return new CodecError(
    "corrupt_data",
    `the ${what} ${fault}; it is damaged or cut short, so restore it from another copy`,
  );
}

export function checkByteTarget(given: unknown, input: Uint8Array): ByteTarget {
  if (given === undefined) return {};
  const out = checkBytes(given, "out");
  const start = Math.max(out.byteOffset, input.byteOffset);
  const end = Math.min(out.byteOffset + out.length, input.byteOffset + input.length);
  if (out.buffer !== input.buffer || start >= end) return { byteLength: out.length, out };
  throw new CodecError("invalid_config", "out overlaps the input; give it memory of its own");
}

export function checkDecodedLength(what: string, length: number, target: ByteTarget): void {
  if (length === (target.byteLength ?? length)) return;
  throw new CodecError(
    "corrupt_data",
    `the ${what} holds ${length} bytes, but ${target.byteLength} are expected; ` +
      "it is damaged, or belongs to another array",
  );
}

/** Room for a result, whose length the caller has checked against the input's. */
export function outputFor(what: string, length: number, target: ByteTarget): Uint8Array {
  checkDecodedLength(what, length, target);
  return target.out ?? allocate("uint8", length);
}

/** The bytes in one element, if this is a typed array. */
export function elementSizeOf(data: unknown): number | undefined {
  return ArrayBuffer.isView(data) ? Reflect.get(data, "BYTES_PER_ELEMENT") : undefined;
}
