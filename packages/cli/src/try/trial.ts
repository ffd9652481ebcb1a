import { cutOut } from "@scicodecs/containers";
import { coderFor } from "../convert/coders.js";
import type { ArrayPlan } from "../convert/plan.js";
import { zarrEncoding } from "../output/zarr-metadata.js";
import { compare } from "../work/compare.js";
import type { Part } from "./sample.js";

export interface Measurement {
  ratio: number;
  largestError: number;
  /** In megabytes of values a second, on one core. */
  encodeSpeed: number;
  decodeSpeed: number;
}

/** Codes a sample exactly as `convert` would code those chunks for a Zarr store. */
export async function measure(plan: ArrayPlan, parts: Part[]): Promise<Measurement> {
  const { dataType } = plan.source;
  const coder = await coderFor(zarrEncoding(plan, true), dataType);
  // The first call loads and compiles the codec.
  await coder.decode(await coder.encode(parts[0].values), parts[0].region.shape);
  let [raw, stored, largestError, encodeMs, decodeMs] = [0, 0, 0, 0, 0];
  for (const { region, values } of parts) {
    const start = performance.now();
    const bytes = await coder.encode(values);
    const middle = performance.now();
    const decoded = await coder.decode(bytes, region.shape);
    decodeMs += performance.now() - middle;
    encodeMs += middle - start;
    const back = cutOut(decoded, region.start, region, dataType);
    const difference = compare(values.data, back.data, plan.missing, region);
    if (difference.lost) throw new Error("it does not keep the missing values");
    largestError = Math.max(largestError, difference.largestError);
    raw += values.data.byteLength;
    stored += bytes.length;
  }
  return {
    ratio: raw / stored,
    largestError,
    encodeSpeed: raw / encodeMs / 1000,
    decodeSpeed: raw / decodeMs / 1000,
  };
}
