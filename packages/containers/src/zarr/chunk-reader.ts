import { CodecError, type StridedArray } from "scicodecs";
import * as zarr from "zarrita";
import { failureAt } from "../errors.js";
import { asBytes, asValues, checkSize, countValues } from "../values.js";
import type { ArrayMetadata } from "./array-metadata.js";
import type { Document, Documents, NodeMetadata } from "./documents.js";

type ZarritaArray = zarr.Array<zarr.DataType>;

/** Reads whole chunks through zarrita, and adds what it leaves out: absence, size and damage. */
export class ChunkReader {
  #array: Promise<ZarritaArray> | undefined;
  /** zarrita hands a call's options on to the store, so they tell which read fetched what. */
  readonly #fetched = new WeakMap<object, number>();

  constructor(
    private readonly documents: Documents,
    private readonly path: string,
    private readonly node: NodeMetadata,
    private readonly metadata: ArrayMetadata,
  ) {}

  /** The metadata in the spelling that zarrita expects. */
  #document(): Document {
    const { document, version } = this.node;
    const { fillValue, dataType, codecs, shards } = this.metadata;
    const needsBigint = dataType?.endsWith("int64");
    const fill = needsBigint ? String(fillValue ?? 0) : (fillValue ?? document.fill_value);
    if (version === 2 || shards) return { ...document, fill_value: fill };
    return { ...document, fill_value: fill, codecs };
  }

  open(): Promise<ZarritaArray> {
    if (this.#array) return this.#array;
    const isV2 = this.node.version === 2;
    const replaced = { [isV2 ? "/.zarray" : "/zarr.json"]: this.#document() };
    const inner = this.documents.storeAt(this.path, replaced);
    const noted = (bytes: Uint8Array | undefined, options?: object): Uint8Array | undefined => {
      if (bytes && options) this.#fetched.set(options, bytes.length);
      return bytes;
    };
    const store: zarr.Readable = {
      get: async (key, options) => noted(await inner.get(key, options), options),
      getRange: async (key, range, options) =>
        noted(await inner.getRange?.(key, range, options), options),
    };
    if (!inner.getRange) store.getRange = undefined;
    this.#array = isV2
      ? zarr.open.v2(store, { kind: "array", attrs: false })
      : zarr.open.v3(store, { kind: "array" });
    return this.#array;
  }

  key(coordinates: number[]): string {
    const { chunks, shards = chunks, keyPrefix, separator } = this.metadata;
    const outer = coordinates.map((n, axis) => Math.floor((n * chunks[axis]) / shards[axis]));
    return [...keyPrefix, ...outer].join(separator) || "0";
  }

  /** A chunk at its full size, and its stored length. Undefined if the store does not have it. */
  async read(
    coordinates: number[],
    signal?: AbortSignal,
  ): Promise<{ values: StridedArray; storedBytes: number } | undefined> {
    const { dataType = "uint8", chunks, shards } = this.metadata;
    const options = { signal };
    try {
      checkSize(dataType, chunks);
      const { data, stride } = await (await this.open()).getChunk(coordinates, options);
      const storedBytes = this.#fetched.get(options);
      if (storedBytes === undefined) return undefined;
      if (data.length !== countValues(chunks)) {
        const fault = `it holds ${data.length} values, not ${countValues(chunks)}`;
        throw new CodecError("corrupt_data", `${fault}; it is damaged or cut short`);
      }
      const values = asValues(asBytes(data as ArrayBufferView), dataType);
      return { values: { data: values, shape: chunks, stride }, storedBytes };
    } catch (error) {
      signal?.throwIfAborted();
      const inner = shards ? ` (inner chunk [${coordinates.join(", ")}])` : "";
      throw failureAt(`chunk ${this.key(coordinates)}${inner}`, error);
    }
  }
}
