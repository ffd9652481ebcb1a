import type { TypedArray } from "@scicodecs/core";
import { checkByteLimit, checkOptions, type Fields, invalidField } from "@scicodecs/core/internal";
import {
  checkGroupVersion,
  checkTableEntry,
  type GroupSchema,
  groupTableOf,
  parseGroup,
  type StreamTable,
  streamCountOf,
} from "@scicodecs/format/internal";
import { pickScales } from "../array/decode-streams.js";
import { type FlacArray, flacArrayOf } from "../array/flac-array.js";
import { checkIndices, type Indexed, indexedValues } from "../array/indexing.js";
import { ResultRows } from "../array/result-rows.js";
import { checkSelection, READ_KEYS, type Selection, selectedValues } from "../array/selection.js";
import type { FlacValues } from "../array/types.js";
import type { GroupSource, RangeReader } from "./container.js";
import { fetchSelection, fetchWholeStreams } from "./fetch-streams.js";
import { type Steps, wait } from "./steps.js";
import { decodeStored, loadStored, type StoredStreams } from "./stored-streams.js";
import type { FlacGroupInfo } from "./types.js";

/** A flacarray group in either container. The stream table is read once, when first needed. */
export class GroupReader {
  #stored: StoredStreams | undefined;

  private constructor(
    private readonly source: GroupSource,
    private readonly schema: GroupSchema,
  ) {}

  static *open(source: GroupSource): Steps<GroupReader> {
    const attributes = yield* wait(source.attributes());
    checkGroupVersion(attributes);
    return new GroupReader(source, parseGroup(attributes, yield* wait(source.datasets())));
  }

  get info(): FlacGroupInfo {
    const { shape, dataType, compressedBytes, version } = this.schema;
    return { shape: [...shape], dataType, byteLength: compressedBytes, formatVersion: version };
  }

  *read(options: unknown): Steps<FlacValues> {
    const fields = checkOptions(options, "the options of read", [...READ_KEYS, "signal"]);
    const selection = checkSelection(fields, this.schema.shape);
    return selectedValues(selection, yield* this.#decode(selection, fields));
  }

  *get(indices: unknown, options?: unknown): Steps<Indexed> {
    const fields = checkOptions(options, "the options of get", ["signal"]);
    const selection = checkIndices(indices, this.schema.shape);
    return indexedValues(selection, yield* this.#decode(selection, fields));
  }

  *load(options: unknown): Steps<FlacArray> {
    const fields = checkOptions(options, "the options of load", ["keep", "signal"]);
    const { streams: indices, shape } = checkSelection(fields, this.schema.shape);
    const readRanges = this.#rangeReader(fields);
    const stored = yield* this.#checkedStreams(indices);
    checkByteLimit(indices.reduce((sum, index) => sum + stored.table.byteLengths[index], 0));
    const streams = new Array<Uint8Array>(indices.length);
    yield* fetchWholeStreams(stored, indices, readRanges, (row, bytes) => {
      streams[row] = loadStored(stored, indices[row], bytes);
    });
    const { dataType } = this.schema;
    return flacArrayOf({ dataType, shape, streams, ...pickScales(stored.table, indices) });
  }

  *streamTable(): Steps<StreamTable> {
    const { integerOffsets: _, ...table } = (yield* this.#storedStreams()).table;
    return structuredClone(table);
  }

  /** Comes before anything is allocated on the word of the metadata. */
  *#checkedStreams(indices: readonly number[]): Steps<StoredStreams> {
    const stored = yield* this.#storedStreams();
    for (const index of indices) checkTableEntry(this.schema, stored.table, index);
    return stored;
  }

  #rangeReader({ signal }: Fields): RangeReader {
    const given = signal as AbortSignal | undefined;
    if (given !== undefined && typeof given?.throwIfAborted !== "function") {
      throw invalidField("signal", "an AbortSignal", signal);
    }
    given?.throwIfAborted();
    return this.source.rangeReader(given);
  }

  *#storedStreams(): Steps<StoredStreams> {
    if (this.#stored) return this.#stored;
    const { schema } = this;
    checkByteLimit(streamCountOf(schema.shape) * Float64Array.BYTES_PER_ELEMENT);
    const columns = yield* wait(this.source.columns(schema.columns));
    this.#stored = { schema, table: groupTableOf(columns) };
    return this.#stored;
  }

  *#decode(selection: Selection, fields: Fields): Steps<TypedArray> {
    const { streams, start, length } = selection;
    const readRanges = this.#rangeReader(fields);
    const stored = yield* this.#checkedStreams(streams);
    const rows = new ResultRows(this.schema.dataType, selection, fields.out);
    if (length === 0) return rows.data;
    yield* fetchSelection(stored, selection, readRanges, (row, stream) =>
      rows.fill(row, (samples) => decodeStored(stored, streams[row], stream, samples, start)),
    );
    return rows.data;
  }
}
