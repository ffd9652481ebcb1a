import { CodecError, type TypedArray } from "@scicodecs/core";
import { countValues } from "@scicodecs/core/internal";
import {
  BlockFiller,
  evenChunkLength,
  type GroupPlan,
  type GroupSink,
} from "@scicodecs/flac-array/internal";
import {
  type Attributes,
  type Column,
  DATASET_NAMES,
  GROUP_ATTRIBUTES,
  type GroupContents,
  STARTS_ATTRIBUTES,
  VERSION_ATTRIBUTE,
} from "@scicodecs/format/internal";
import type { Dataset, Group } from "h5wasm";
import { attributesOf, datasetIn } from "./datasets.js";
import { checkReusable, isResizable } from "./reuse.js";

// HDF5 reads a whole chunk for any part of it.
const CHUNK_BYTES = 2 ** 17;
const CHUNKS_PER_WRITE = 16;
const MIN_CHUNK_BYTES = 2 ** 10;
const TABLE_CHUNK_VALUES = 2 ** 13;

function tableChunks(shape: number[]): number[] {
  let room = TABLE_CHUNK_VALUES;
  const reversed = shape.toReversed().map((extent) => {
    const length = evenChunkLength(extent, room);
    room = Math.floor(room / length);
    return length;
  });
  return reversed.reverse();
}

/** h5wasm only logs a failed write, so each step's result is checked. */
function failedWrite(what: string): CodecError {
  return new CodecError(
    "invalid_config",
    `HDF5 could not write ${what}; the file must be open, in mode "w" or "a"`,
  );
}

/** Removes the attributes called `names`, and then writes `attributes` in their order. */
function replaceAttributes(
  node: Group | Dataset,
  names: readonly string[],
  attributes: Attributes,
) {
  for (const name of Object.keys(attributesOf(node, names))) {
    if (node.delete_attribute(name) < 0) throw failedWrite(`the attributes of ${node.path}`);
  }
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "string") node.create_attribute(name, value);
    else node.create_attribute(name, BigInt64Array.of(BigInt(value)), []);
    if (!Object.hasOwn(node.attrs, name)) throw failedWrite(`the attribute ${name}`);
  }
}

/** Writes a flacarray into an HDF5 group. Its datasets are resizable, so that they can be replaced. */
export class Hdf5Sink implements GroupSink {
  #compressed!: Dataset;
  #blocks!: BlockFiller;
  #length = 0;

  constructor(private readonly group: Group) {}

  occupants(): string[] {
    const children = this.group.keys();
    const version = Object.keys(attributesOf(this.group, [VERSION_ATTRIBUTE]));
    return [...version, ...DATASET_NAMES.filter((name) => children.includes(name))];
  }

  begin(plan: GroupPlan): void {
    checkReusable(this.group, plan);
    replaceAttributes(this.group, GROUP_ATTRIBUTES, {});
    const chunk = Math.max(evenChunkLength(plan.whole?.byteLength, CHUNK_BYTES), MIN_CHUNK_BYTES);
    this.#compressed = this.#dataset("compressed", new Uint8Array(), [0], [chunk]);
    this.#blocks = new BlockFiller(chunk * CHUNKS_PER_WRITE);
  }

  append(streams: readonly Uint8Array[]): void {
    for (const block of this.#blocks.add(streams)) this.#writeBytes(block);
  }

  finish({ columns, attributes }: GroupContents): void {
    this.#writeBytes(this.#blocks.takeRest());
    for (const column of columns) this.#writeColumn(column);
    replaceAttributes(this.group, [], attributes);
  }

  #writeBytes(bytes: Uint8Array): void {
    const range: [number, number] = [this.#length, this.#length + bytes.length];
    this.#length += bytes.length;
    if (isResizable(this.#compressed)) this.#resize(this.#compressed, [this.#length]);
    if (bytes.length > 0) this.#compressed.write_slice([range], bytes);
  }

  #writeColumn({ name, data, shape, attributes }: Column): void {
    const empty = shape.map(() => 0);
    const dataset = this.#dataset(name, data.subarray(0, 0), empty, tableChunks(shape));
    if (isResizable(dataset)) this.#resize(dataset, shape);
    if (countValues(shape) > 0) dataset.write_slice([], data);
    replaceAttributes(dataset, STARTS_ATTRIBUTES, attributes);
  }

  #dataset(name: string, empty: TypedArray, shape: number[], chunks: number[]): Dataset {
    const maxshape = shape.map(() => null);
    const dataset =
      datasetIn(this.group, name) ??
      this.group.create_dataset({ name, data: empty as Uint8Array, shape, maxshape, chunks });
    if (!dataset) throw failedWrite(`the dataset ${name}`);
    return dataset;
  }

  #resize(dataset: Dataset, shape: number[]): void {
    if (dataset.resize(shape) < 0) throw failedWrite(dataset.path);
  }
}
