import {
  CodecError,
  checkBoolean,
  checkCounts,
  checkOptions,
  invalidField,
} from "@scicodecs/core/internal";
import {
  columnTypesOf,
  groupContentsOf,
  type StreamSet,
  tableShapeOf,
  totalBytes,
} from "@scicodecs/format/internal";
import { streamSetOf } from "../array/flac-array.js";
import type { GroupPlan, GroupSink } from "./container.js";
import { GrowingTable } from "./growing-table.js";
import { type Steps, wait } from "./steps.js";
import { storableStreams } from "./stored-streams.js";

type Batches = Iterator<unknown> | AsyncIterator<unknown>;

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.asyncIterator in value;
}

function batchesOf(value: unknown): Batches | undefined {
  if (isAsyncIterable(value)) return value[Symbol.asyncIterator]();
  const iterable = typeof value === "object" && value !== null && Symbol.iterator in value;
  return iterable ? (value as Iterable<unknown>)[Symbol.iterator]() : undefined;
}

function checkWriteOptions(options: unknown): { overwrite: boolean; shape?: number[] } {
  const fields = checkOptions(options, "the options of writeFlacArray", ["overwrite", "shape"]);
  const shape = fields.shape === undefined ? undefined : checkCounts(fields.shape, "shape");
  if (shape?.length === 0) throw invalidField("shape", "at least one axis", shape);
  return { overwrite: checkBoolean(fields.overwrite ?? false, "overwrite"), shape };
}

function storable(flac: unknown): StreamSet {
  const set = streamSetOf(flac);
  return { ...set, streams: storableStreams(set) };
}

function planOf(first: StreamSet, growing: GrowingTable, isWhole: boolean): GroupPlan {
  const columnTypes = columnTypesOf(first.dataType);
  const plan = { columnTypes, tableRank: Math.max(1, growing.rank - 1) };
  if (!isWhole) return plan;
  const tableShape = tableShapeOf(growing.finish().shape);
  return { ...plan, whole: { byteLength: totalBytes(first.streams), tableShape } };
}

/** Nothing is changed before the first batch has passed its checks. */
function* writeBatches(
  sink: GroupSink,
  batches: Batches,
  shape: number[] | undefined,
  isWhole: boolean,
): Steps<void> {
  let growing: GrowingTable | undefined;
  for (;;) {
    const next = yield* wait(batches.next());
    if (next.done) break;
    const batch = storable(next.value);
    const isFirst = !growing;
    growing ??= new GrowingTable(batch, shape);
    growing.add(batch);
    if (isFirst) yield* wait(sink.begin(planOf(batch, growing, isWhole)));
    yield* wait(sink.append(batch.streams));
  }
  if (!growing) throw new CodecError("invalid_config", "there are no batches; give at least one");
  const whole = growing.finish();
  yield* wait(sink.finish(groupContentsOf(growing.dataType, whole.shape, whole.table)));
}

/** Writes one FlacArray, or an iterable of them, as a group of format "1". */
export function* writeGroup(sink: GroupSink, input: unknown, options: unknown): Steps<void> {
  const { overwrite, shape } = checkWriteOptions(options);
  const occupants = yield* wait(sink.occupants());
  if (occupants.length > 0 && !overwrite) {
    throw new CodecError(
      "invalid_config",
      `the group already has ${occupants.join(", ")}; pass { overwrite: true } to replace them`,
    );
  }
  const batches = batchesOf(input);
  if (!batches) {
    return yield* writeBatches(sink, [input].values(), shape ?? streamSetOf(input).shape, true);
  }
  try {
    yield* writeBatches(sink, batches, shape, false);
  } catch (error) {
    // Lets a generator release what it holds, as a `for` loop would.
    yield batches.return?.();
    throw error;
  }
}
