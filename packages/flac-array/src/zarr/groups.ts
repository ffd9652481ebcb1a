import type { StridedArray } from "@scicodecs/core";
import { CodecError, checkOptions, invalidField } from "@scicodecs/core/internal";
import type { StreamTable } from "@scicodecs/format";
import type * as Zarrita from "zarrita";
import type { Location, Mutable, Readable } from "zarrita";
import type { FlacArray } from "../array/flac-array.js";
import type { AxisIndex, FlacReadOptions, FlacValues, KeepMask } from "../array/types.js";
import { GroupReader } from "../group/reader.js";
import { runAsync } from "../group/steps.js";
import type { FlacGroupInfo, FlacWriteOptions } from "../group/types.js";
import { writeGroup } from "../group/write.js";
import { ZarrSink } from "./group-sink.js";
import { ZarrSource } from "./group-source.js";
import { ZarrNode } from "./node.js";

interface Abortable {
  /** Stops the fetching: the promise rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** A flacarray in a Zarr store. Each call fetches only the streams that it needs. */
export interface ZarrFlacArray extends FlacGroupInfo {
  /** Decodes the array, or some of its streams and samples, as `FlacArray.toArray` does. */
  read(options?: FlacReadOptions & Abortable): Promise<FlacValues>;
  /** Indexes as `FlacArray.get` does: an integer for every axis gives the value itself. */
  get(selection: readonly number[], options?: Abortable): Promise<StridedArray | number | bigint>;
  /** Indexes as `FlacArray.get` does. With a slice or `null` on any axis, the result is an array. */
  get(selection?: readonly AxisIndex[] | null, options?: Abortable): Promise<StridedArray>;
  /** Brings the streams into memory, still compressed. With `keep`, the shape is `[kept, n]`. */
  load(options?: { keep?: KeepMask } & Abortable): Promise<FlacArray>;
  /** Each stream's byte extent, offset and gain. Its quantum is 1 / gain. */
  streamTable(): Promise<StreamTable>;
}

/** Options of `openFlacArray`. */
export interface OpenFlacArrayOptions {
  /** The zarrita module, where `import("zarrita")` cannot resolve: without a bundler or import map. */
  zarrita?: typeof Zarrita;
}

/** Loaded late, so that a page which uses FlacArray alone does not need zarrita. */
async function zarritaOf(options: unknown): Promise<typeof Zarrita> {
  const { zarrita } = checkOptions(options, "the options of openFlacArray", ["zarrita"]);
  if (zarrita === undefined) {
    return import("zarrita").catch((cause) => {
      const message = "cannot import zarrita; pass the module as openFlacArray(group, { zarrita })";
      throw new CodecError("invalid_config", message, { cause });
    });
  }
  if (typeof (zarrita as typeof Zarrita | null)?.open === "function")
    return zarrita as typeof Zarrita;
  throw invalidField("zarrita", "the zarrita module", zarrita);
}

/** Opens a group that Python's flacarray or `writeFlacArray` wrote. It reads only metadata. */
export async function openFlacArray(
  group: Location<Readable> | Readable,
  options?: OpenFlacArrayOptions,
): Promise<ZarrFlacArray> {
  const node = ZarrNode.of(group);
  const reader = await runAsync(GroupReader.open(new ZarrSource(await zarritaOf(options), node)));
  const get = (indices: unknown, options: unknown) => runAsync(reader.get(indices, options));
  return {
    ...reader.info,
    read: (options) => runAsync(reader.read(options)),
    get: get as ZarrFlacArray["get"],
    load: (options) => runAsync(reader.load(options)),
    streamTable: () => runAsync(reader.streamTable()),
  };
}

/**
 * Writes a FlacArray, or batches of streams one after another, to a Zarr v3 group in the layout of
 * Python's flacarray. The group's other attributes and children stay as they are.
 */
export async function writeFlacArray(
  group: Location<Mutable> | Mutable,
  flac: FlacArray | Iterable<FlacArray> | AsyncIterable<FlacArray>,
  options?: FlacWriteOptions,
): Promise<void> {
  const sink = new ZarrSink(
    ZarrNode.of(group),
    (group as { attrs?: Record<string, unknown> }).attrs,
  );
  await runAsync(writeGroup(sink, flac, options));
}
