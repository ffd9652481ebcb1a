// The formats that hold one array and nothing about it.
import { closeSync, openSync, writeFileSync } from "node:fs";
import { bytesPerValue, countValues, isLossy } from "@scicodecs/containers";
import { formatNpyHeader } from "@scicodecs/npy";
import { type ZfpMode, zfp } from "scicodecs";
import type { ArrayPlan, Item } from "../convert/plan.js";
import { about, Refusal } from "../errors.js";
import { zfpPiece } from "../input/zfp-file.js";
import { showShape } from "../text.js";
import { grainOf } from "../work/tiles.js";
import { BitWriter } from "./bit-writer.js";
import { ifMissing, type WriteContext, type Writer } from "./writer.js";

function planIn([{ plan }]: Item[], { notes }: WriteContext): ArrayPlan {
  const { path, dimensionNames, fillValue, omitted } = (plan as ArrayPlan).source;
  for (const what of omitted) notes.lost(path, what);
  if (dimensionNames) notes.lost(path, `the dimension names ${dimensionNames.join(", ")}`);
  if (fillValue) notes.lost(path, `that ${fillValue} is the fill value`);
  return plan as ArrayPlan;
}

async function writeFlatFile(
  plan: ArrayPlan,
  header: Uint8Array,
  { path, copier }: WriteContext,
): Promise<void> {
  const { source } = plan;
  writeFileSync(path, header);
  const destination = {
    path,
    shape: source.shape,
    dataType: source.dataType,
    dataOffset: header.length,
  };
  await about(source.path, () =>
    copier.copy(plan, grainOf(source), { encoding: { kind: "plain" }, destination }),
  );
}

export const writeNpy: Writer = (items, context) => {
  const plan = planIn(items, context);
  const { dataType, typeName, shape } = plan.source;
  return writeFlatFile(
    plan,
    formatNpyHeader(typeName === "bool" ? "bool" : dataType, shape),
    context,
  );
};

export const writeRaw: Writer = (items, context) => {
  const plan = planIn(items, context);
  const { path, shape, dataType } = plan.source;
  context.notes.lost(
    path,
    `its layout; read it back with --dtype ${dataType} --shape ${shape.join() || 1}`,
  );
  return writeFlatFile(plan, new Uint8Array(), context);
};

export const writeZfp: Writer = async (items, context) => {
  const plan = planIn(items, context);
  const { path, shape, dataType } = plan.source;
  if (bytesPerValue(dataType) < 4 || dataType.startsWith("uint")) {
    throw new Refusal(
      `a .zfp file holds int32, int64, float32 or float64, not ${dataType}; write to .zarr or .h5`,
    );
  }
  if (shape.length < 1 || shape.length > 4 || countValues(shape) === 0) {
    throw new Refusal(
      `a .zfp file holds 1 to 4 axes, none empty, not ${showShape(shape)}; write to .zarr or .h5`,
    );
  }
  const settings = (isLossy(plan.settings) ? plan.settings : { reversible: true }) as ZfpMode;
  const header = zfp.writeHeader({ dataType, shape, mode: settings });
  const file = openSync(context.path, "w");
  try {
    const writer = new BitWriter(file);
    writer.append(header, zfp.readHeader(header).headerBits);
    const recipe = {
      encoding: { kind: "zfp", settings: plan.settings } as const,
      ifMissing: ifMissing(plan),
    };
    await about(path, async () => {
      for await (const { bytes, bits = 0 } of context.copier.pieces(
        plan,
        zfpPiece(shape),
        recipe,
      )) {
        writer.append(bytes, bits);
      }
    });
    writer.finish();
  } finally {
    closeSync(file);
  }
};
