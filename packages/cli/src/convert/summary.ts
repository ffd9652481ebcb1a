import { statSync } from "node:fs";
import { type ArrayNode, isLossy, rawBytes, showCodecs } from "@scicodecs/containers";
import { Refusal } from "../errors.js";
import { openLocation } from "../input/open.js";
import type { OutputFormat } from "../output/formats.js";
import { showBytes, showError, showRatio, showShape, tableOf } from "../text.js";
import type { Difference } from "../work/compare.js";
import type { ArrayPlan } from "./plan.js";

/** Each array's stored bytes, from the finished output, which shows as well that it opens. */
export async function storedSizes(
  path: string,
  format: OutputFormat,
  plans: ArrayPlan[],
): Promise<number[]> {
  if (format === "npy" || format === "raw") return plans.map(({ source }) => rawBytes(source) ?? 0);
  if (format === "zfp") return [statSync(path).size];
  const output = await openLocation({ format: format === "zarr" ? "zarr" : "hdf5", path });
  try {
    const sizes: number[] = [];
    for (const plan of plans) {
      const node = await output.open(plan.path);
      if (node?.kind !== "array")
        throw new Refusal(`${plan.path} cannot be read back; is the disk full?`);
      sizes.push((await (node as ArrayNode).storedSize())?.bytes ?? 0);
    }
    return sizes;
  } finally {
    output.close?.();
  }
}

export function summaryOf(
  name: string,
  plans: ArrayPlan[],
  sizes: number[],
  differences: Map<string, Difference>,
): string[] {
  const errors = plans.map(({ path }) => differences.get(path)?.largestError ?? 0);
  const raws = plans.map(({ source }) => rawBytes(source) ?? 0);
  const codecs = plans.map(({ codec, settings }) => {
    const reversible = codec.layout === "blocks" && !isLossy(settings);
    return showCodecs([
      { name: codec.name, parameters: reversible ? { reversible } : { ...settings } },
    ]);
  });
  const rows = plans.map(({ path, source }, i) => [
    path,
    showShape(source.shape),
    codecs[i],
    showRatio(raws[i], sizes[i]),
    showError(errors[i]),
  ]);
  const [raw, stored] = [raws, sizes].map((list) => list.reduce((sum, bytes) => sum + bytes, 0));
  const largest = errors.reduce((a, b) => Math.max(a, b), 0);
  const how = plans.length === 1 && codecs[0] !== "none" ? ` with ${codecs[0]}` : "";
  return [
    ...(plans.length > 1
      ? tableOf([["array", "shape", "codec", "ratio", "largest error"], ...rows])
      : []),
    `Wrote ${name}${how}: ${showBytes(raw)} of values in ${showBytes(stored)}, ` +
      `ratio ${showRatio(raw, stored)}, largest error ${showError(largest)}`,
  ];
}
