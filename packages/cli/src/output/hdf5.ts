import {
  type ArrayNode,
  asValues,
  countValues,
  type H5wasm,
  newArray,
  parentOf,
  wholeRegion,
} from "@scicodecs/containers";
import type { Dataset, File, Group } from "h5wasm";
import type { DataType } from "scicodecs";
import { installFilters, loadFilter, registerFilter, writeFlacArray } from "scicodecs/h5wasm";
import type { ArrayPlan, Item } from "../convert/plan.js";
import type { Piece } from "../convert/tile-job.js";
import { about, Refusal } from "../errors.js";
import { loadH5wasm } from "../h5.js";
import { writeAttributes } from "./hdf5-attributes.js";
import { writeDimensions } from "./hdf5-dimensions.js";
import { flacBatches, ifMissing, type WriteContext, type Writer } from "./writer.js";

const FIRST_PLUGIN_ID = 256;
/** What netCDF takes for the fill value of each type, unless an attribute names another. */
const NETCDF_FILLS = [
  -127,
  255,
  -32767,
  65535,
  1 - 2 ** 31,
  2 ** 32 - 1,
  -(2 ** 63),
  2 ** 64,
  15 * 2 ** 119,
];

function writeSlice(dataset: Dataset, { start, shape }: Piece, values: ArrayBufferView): void {
  dataset.write_slice(
    start.map((first, axis) => [first, first + shape[axis]]),
    values,
  );
}

/**
 * h5wasm cannot store a chunk that is already encoded. So this writes zeros in the chunk's place,
 * through a filter that answers with the bytes that a worker made.
 */
async function relayTo(
  h5wasm: H5wasm,
  dataset: Dataset,
  dataType: DataType,
): Promise<(piece: Piece) => void> {
  const filter = await loadFilter(dataset.filters[0].id);
  const zeros = newArray(dataType, dataset.metadata.chunks ?? []).data;
  let ready: Uint8Array | undefined;
  const encode: typeof filter.encode = (...args) =>
    ready ?? (filter.encode?.(...args) as ArrayBufferView);
  await registerFilter(h5wasm, { ...filter, encode });
  return (piece) => {
    ready = piece.bytes;
    try {
      writeSlice(dataset, piece, zeros.subarray(0, countValues(piece.shape)));
    } finally {
      ready = undefined;
    }
  };
}

async function writeNumbers(
  h5wasm: H5wasm,
  file: File,
  plan: ArrayPlan,
  context: WriteContext,
): Promise<Dataset> {
  const { source, path: name, codec, settings, target } = plan;
  const { shape, dataType, fillValue } = source;
  if (dataType === "float16") throw new Refusal("h5wasm cannot write float16; write to .zarr");
  if (source.typeName === "bool") context.notes.add(source.path, "booleans become uint8");
  const isImplied = context.isNetcdf && NETCDF_FILLS.includes(Number(fillValue));
  if (fillValue && !("_FillValue" in source.attributes) && !isImplied) {
    context.notes.lost(source.path, `that ${fillValue} is the fill value, which h5wasm cannot set`);
  }
  if (shape.length === 0 || countValues(shape) === 0) {
    const { data } = await source.read(wholeRegion(shape));
    return file.create_dataset({ name, data: data as Float64Array, shape, track_order: true });
  }

  // h5wasm wants all the values at creation, so the dataset starts with none.
  const { chunks } = target;
  const data = newArray(dataType, [0]).data as Float64Array;
  const layout = { shape: shape.map(() => 0), maxshape: shape, chunks, track_order: true };
  const dataset = file.create_dataset({ name, data, ...layout, ...codec.hdf5?.(settings, target) });
  dataset.resize(shape);
  const [filter] = dataset.filters;
  if (filter?.id >= FIRST_PLUGIN_ID) {
    const encoding = { kind: "hdf5", chunks, id: filter.id, cdValues: filter.cd_values } as const;
    const store = await relayTo(h5wasm, dataset, dataType);
    await context.copier.copy(
      plan,
      chunks,
      { encoding, chunks, ifMissing: ifMissing(plan) },
      store,
    );
  } else {
    const store = (piece: Piece): void =>
      writeSlice(dataset, piece, asValues(piece.bytes, dataType));
    await context.copier.copy(plan, chunks, { encoding: { kind: "plain" } }, store);
  }
  return dataset;
}

function groupAt(file: File, path: string): Group {
  if (path === "/") return file;
  const parent = groupAt(file, parentOf(path));
  return (parent.get(path) as Group | null) ?? file.create_group(path, true);
}

async function writeItem(
  h5wasm: H5wasm,
  file: File,
  { node, path, plan }: Item,
  context: WriteContext,
): Promise<void> {
  groupAt(file, parentOf(path));
  let written: Group | Dataset;
  if (plan?.codec.writesGroup) {
    written = groupAt(file, path);
    await writeFlacArray(written, flacBatches(plan, context), { shape: plan.source.shape });
  } else if (plan) written = await writeNumbers(h5wasm, file, plan, context);
  else if (node.kind === "group") written = groupAt(file, path);
  else {
    const { shape, readText } = node as ArrayNode;
    written = file.create_dataset({
      name: path,
      data: (await readText?.()) ?? [],
      shape,
      dtype: "S",
      track_order: true,
    });
  }
  writeAttributes(written, node, context);
}

export const writeHdf5: Writer = async (items, context) => {
  const h5wasm = await loadH5wasm();
  await installFilters(h5wasm);
  const file = new h5wasm.File(context.path, "w", { track_order: true });
  const failure = new Refusal("HDF5 could not write the file; check that the disk has room");
  if (file.file_id < 0n) throw failure;
  for (const item of items)
    await about(item.node.path, () => writeItem(h5wasm, file, item, context));
  writeDimensions(file, items, context.isNetcdf);
  if ((await h5wasm.ready).flush(file.file_id) < 0 || file.close() < 0) throw failure;
};
