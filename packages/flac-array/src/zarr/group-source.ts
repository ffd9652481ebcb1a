import type { TypedArray } from "@scicodecs/core";
import {
  allocate,
  bytesPerValue,
  CodecError,
  checkByteLimit,
  contiguousStride,
  coordinatesOf,
  copyArray,
  countValues,
  type DataType,
  type Fields,
  type StridedArray,
  show,
  subArray,
} from "@scicodecs/core/internal";
import {
  type ColumnName,
  type Columns,
  corruptGroup,
  DATASET_NAMES,
  type DatasetName,
  GROUP_ATTRIBUTES,
  type GroupDatasets,
} from "@scicodecs/format/internal";
import type * as Zarrita from "zarrita";
import type { GroupSource, RangeReader } from "../group/container.js";
import { ChunkedBytes } from "./chunked-bytes.js";
import { forEachConcurrently } from "./concurrency.js";
import { parseJson } from "./json-members.js";
import { attributesIn, type ZarrNode } from "./node.js";
import { plainChunkKeys } from "./plain-array.js";
import { WatchedStore } from "./watched-store.js";

type Dataset = Zarrita.Array<Zarrita.DataType, Zarrita.Readable>;

/** A flacarray group of Zarr v2 or v3, whose arrays may have any codec that zarrita knows. */
export class ZarrSource implements GroupSource {
  readonly #arrays: Partial<Record<DatasetName, Dataset>> = {};
  readonly #store: WatchedStore;
  #isV3 = true;
  /** Resolves to undefined if chunks of `compressed` can only be had whole. */
  #plainKeys: ReturnType<typeof plainChunkKeys> | undefined;

  constructor(
    private readonly zarr: typeof Zarrita,
    private readonly node: ZarrNode,
  ) {
    this.#store = new WatchedStore(node.store);
  }

  /** Read anew, because those of an opened group are as old as its opening. */
  async attributes(): Promise<Fields> {
    const metadata = await this.node.members("zarr.json");
    this.#isV3 = metadata !== undefined;
    const members = metadata ? attributesIn(metadata) : await this.node.members(".zattrs");
    const ours = [...(members ?? [])].filter(([name]) => GROUP_ATTRIBUTES.includes(name));
    return Object.fromEntries(ours.map(([name, text]) => [name, parseJson(text, name)]));
  }

  async datasets(): Promise<GroupDatasets> {
    const datasets: GroupDatasets = {};
    const open = async (name: DatasetName): Promise<void> => {
      const location = new this.zarr.Location(this.#store.readable, this.node.key(name));
      try {
        const array = await (this.#isV3
          ? this.zarr.open.v3(location, { kind: "array" })
          : this.zarr.open.v2(location, { kind: "array" }));
        this.#arrays[name] = array;
        datasets[name] = {
          dataType: array.dtype,
          shape: array.shape,
          attributes: array.attrs ?? {},
        };
      } catch (error) {
        if (!this.zarr.isZarritaError(error, "NotFoundError")) throw this.#failure(name, error);
      }
    };
    await Promise.all(DATASET_NAMES.map(open));
    return datasets;
  }

  async columns(names: readonly ColumnName[]): Promise<Columns> {
    const read = async (name: ColumnName) => [name, await this.#column(name)];
    return Object.fromEntries(await Promise.all(names.map(read)));
  }

  rangeReader(signal?: AbortSignal): RangeReader {
    const compressed = this.#checked("compressed");
    const bytes = new ChunkedBytes({
      chunkLength: compressed.chunks[0],
      whole: async (chunk) => (await this.#chunk("compressed", [chunk], signal)).data as Uint8Array,
      part: (chunk, start, end) => this.#part(chunk, start, end, signal),
    });
    return async (ranges) => {
      const parts = await bytes.read(ranges);
      signal?.throwIfAborted();
      return parts;
    };
  }

  #checked(name: DatasetName): Dataset {
    const array = this.#arrays[name] as Dataset;
    const { chunks, shape, dtype } = array;
    const fits =
      chunks?.length === shape.length && chunks.every((n) => Number.isInteger(n) && n > 0);
    if (!fits) throw corruptGroup(`the chunk shape of ${name} does not suit its shape`);
    checkByteLimit(countValues(chunks) * bytesPerValue(dtype as DataType));
    return array;
  }

  /** Chunk by chunk, because `zarr.get` would take a chunk that is cut short without a word. */
  async #column(name: ColumnName): Promise<TypedArray> {
    const { shape, chunks, dtype } = this.#checked(name);
    const data = allocate(dtype as DataType, countValues(shape));
    const whole = { data, shape, stride: contiguousStride(shape) };
    const grid = shape.map((extent, axis) => Math.ceil(extent / chunks[axis]));
    await forEachConcurrently(new Array(countValues(grid)).keys(), async (position) => {
      const coordinates = coordinatesOf(position, grid);
      const start = coordinates.map((index, axis) => index * chunks[axis]);
      const box = start.map((from, axis) => Math.min(chunks[axis], shape[axis] - from));
      const chunk = await this.#chunk(name, coordinates);
      copyArray(subArray(whole, start, box), { ...chunk, shape: box });
    });
    return data;
  }

  async #chunk(name: DatasetName, at: number[], signal?: AbortSignal): Promise<StridedArray> {
    const array = this.#arrays[name] as Dataset;
    signal?.throwIfAborted();
    const chunk = await array.getChunk(at, { signal }).catch((error) => {
      signal?.throwIfAborted();
      throw this.#failure(name, error);
    });
    if (chunk.data.length === countValues(array.chunks)) return chunk as StridedArray;
    throw corruptGroup(`chunk ${show(at)} of ${name} has the wrong length`);
  }

  async #part(chunk: number, start: number, end: number, signal?: AbortSignal) {
    const { store } = this.node;
    if (!store.getRange) return undefined;
    this.#plainKeys ??= plainChunkKeys(this.node.child("compressed"));
    try {
      const key = (await this.#plainKeys)?.(chunk);
      const range = { offset: start, length: end - start };
      const bytes = key && (await store.getRange(key, range, { signal }));
      return bytes?.length === range.length ? bytes : undefined;
    } catch {
      signal?.throwIfAborted();
      // Some servers ignore ranges. Any other fault will show again with the whole chunk.
      this.#plainKeys = Promise.resolve(undefined);
      return undefined;
    }
  }

  /** zarrita's errors become ours, and those of the store pass through. */
  #failure(name: DatasetName, error: unknown): unknown {
    if (this.#store.threw(error)) return error;
    const message = `${name} cannot be read: ${(error as Error).message}`;
    if (!this.zarr.isZarritaError(error, "UnknownCodecError")) return corruptGroup(message, error);
    const advice = "add that codec to zarr.registry";
    return new CodecError("unsupported_data", `${message}; ${advice}`, { cause: error });
  }
}
