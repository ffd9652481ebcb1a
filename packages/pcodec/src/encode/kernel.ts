import { lazyKernel } from "@scicodecs/core/internal";
import { wasm } from "../generated/encoder.js";

/** The exports of kernel/encoder.ts. Latents are arrays of 64-bit words, given by address. */
export interface Encoder {
  toLatents(numbers: number, count: number, width: number, kind: number, to: number): void;
  toDoubles(latents: number, count: number, width: number): void;
  toDivisors(latents: number, triples: number): void;
  takeSample(latents: number, count: number, sample: number, size: number): void;
  latentOfBase(base: number, width: number): bigint;
  splitIntMult(from: number, count: number, base: bigint, high: number, low: number): void;
  splitFloatMult(
    from: number,
    count: number,
    width: number,
    base: bigint,
    high: number,
    low: number,
  ): void;
  splitFloatQuant(
    from: number,
    count: number,
    width: number,
    k: number,
    high: number,
    low: number,
  ): void;
  listDistinct(
    latents: number,
    count: number,
    sorted: number,
    ranks: number,
    scratch: number,
  ): number;
  toIndices(
    latents: number,
    count: number,
    sorted: number,
    distinct: number,
    ranks: number,
    to: number,
  ): void;
  difference(from: number, runs: number, length: number, width: number, to: number): void;
  convolve(
    from: number,
    count: number,
    width: number,
    weights: number,
    order: number,
    bias: bigint,
    quantization: number,
    to: number,
  ): void;
  findLookbacks(
    latents: number,
    start: number,
    end: number,
    width: number,
    window: number,
    row: number,
    plane: number,
    lookbacks: number,
    deltas: number,
  ): void;
  fitBins(
    latents: number,
    count: number,
    quantiles: number,
    bitsPerBin: number,
    bins: number,
    codes: number,
    scratch: number,
  ): number;
  bitsOfFit(): number;
  finishCodes(
    codes: number,
    count: number,
    bins: number,
    binCount: number,
    sizeLog: number,
  ): number;
  writeBatch(start: number, latents: number, codes: number, count: number, bins: number): number;
}

export const encoder = /* @__PURE__ */ lazyKernel<Encoder>(wasm);
