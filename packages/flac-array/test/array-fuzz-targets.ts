import { deepStrictEqual } from "node:assert";
import { allocate, bytesOf, checkArray, concatBytes, countValues } from "@scicodecs/core/internal";
import { corruptGroup, DATASET_NAMES, decodeFrame } from "@scicodecs/format/internal";
import { mendFrame } from "../../format/test/frame-samples.js";
import { FlacArray } from "../src/index.js";
import { decodeChunk, encodeChunk, GroupReader, runSync } from "../src/internal.js";
import { joinMembers, splitMembers } from "../src/zarr/json-members.js";
import { signal } from "./samples.js";

function chunkSeed(dataType, fillValue) {
  const array = signal(dataType, [2, 12]);
  if (fillValue !== null) array.data.fill(fillValue, 3, 7);
  return encodeChunk(checkArray(array), { level: 5, quanta: 0.1 }, fillValue);
}

// A group as bytes, so that damage reaches every field: one for each attribute, then each dataset's
// type, rank and two extents, then the datasets' values. Most bytes index these lists.
const ATTRIBUTES = [undefined, "1", "2", 0, 1n, "x", -1, 2.5, null, [1], {}, "9".repeat(20), 12];
const TYPE_NAMES = [
  undefined,
  "int64",
  "uint8",
  "float32",
  "float64",
  "int32",
  "uint32",
  "constructor",
];
const EXTENTS = [2 ** 31, 2 ** 53, -1, 1.5, Number.NaN];
const pick = (list, byte) => list[byte % list.length];
const extent = (byte) => EXTENTS[255 - byte] ?? byte;

function groupSource(bytes) {
  if (bytes.length < 25) throw corruptGroup("it is cut short");
  const datasets = {};
  DATASET_NAMES.forEach((name, at) => {
    const [type, rank, ...extents] = bytes.subarray(5 + 4 * at, 9 + 4 * at);
    const dataType = pick(TYPE_NAMES, type);
    if (dataType) datasets[name] = { dataType, shape: extents.slice(0, rank % 3).map(extent) };
  });
  if (datasets.stream_starts) {
    datasets.stream_starts.attributes = {
      stream_size: bytes[2] < 200 ? bytes[2] : pick([...ATTRIBUTES, ...EXTENTS], bytes[2]),
      scicodecs_data_type: pick(TYPE_NAMES, bytes[3]),
      scicodecs_rank: pick(ATTRIBUTES, bytes[4]),
    };
  }
  let rest = bytes.subarray(25);
  const take = (dataType, count) => {
    const values = allocate(dataType, count);
    bytesOf(values).set(rest.subarray(0, values.byteLength));
    rest = rest.subarray(values.byteLength);
    return values;
  };
  const column = (name) => [name, take(datasets[name].dataType, countValues(datasets[name].shape))];
  const range = ([start, end]) =>
    concatBytes([rest.subarray(start, end), allocate("uint8", end - start)]).subarray(
      0,
      end - start,
    );
  return {
    attributes: () => ({
      flacarray_format_version: pick(ATTRIBUTES, bytes[0]),
      flac_channels: pick(ATTRIBUTES, bytes[1]),
    }),
    datasets: () => datasets,
    columns: (names) => Object.fromEntries(names.map(column)),
    rangeReader: () => (ranges) => ranges.map(range),
  };
}

function groupSeed(dataType, version, channels, scaleTypes, statedType = 0) {
  const flac = FlacArray.from(signal(dataType, [2, 12]), { quanta: 0.5 });
  const { starts, byteLengths } = flac.streamTable;
  const table = [1, 1, ...scaleTypes].flatMap((type) => [type, 1, 2, 0]);
  const scale = (type) =>
    type ? allocate(TYPE_NAMES[type], 2).fill(type === 1 ? 2n : 2) : new Uint8Array();
  return concatBytes(
    [
      Uint8Array.of(version, channels, 12, statedType, 0, ...table, 2, 1, flac.byteLength, 0),
      ...[starts, byteLengths].map((column) => BigInt64Array.from(column, BigInt)),
      ...scaleTypes.map(scale),
      ...[0, 1].map((index) => flac.streamBytes(index)),
    ].map(bytesOf),
  );
}

/** Wherever JSON.parse reads an object, so must we, to the same value. */
function splitAndJoin(bytes) {
  const text = new TextDecoder().decode(bytes);
  let expected: unknown;
  try {
    expected = JSON.parse(text);
  } catch {}
  if (!text.trim().startsWith("{") || !expected) return splitMembers(text, "the text");
  try {
    return deepStrictEqual(JSON.parse(joinMembers(splitMembers(text, "the text"))), expected);
  } catch (cause) {
    throw new Error(`valid JSON was misread: ${text}`, { cause });
  }
}

export const targets = [
  {
    name: "flac-array-chunk",
    seeds: () => [
      chunkSeed("float32", Number.NaN),
      chunkSeed("float64", -999),
      chunkSeed("uint16", null),
    ],
    run: (bytes) => decodeChunk(bytes, decodeFrame(bytes)),
    repair: mendFrame,
  },
  {
    name: "flacarray-group",
    seeds: () => [
      groupSeed("float32", 1, 1, [3, 3]),
      groupSeed("int64", 1, 2, [0, 0], 6),
      groupSeed("int32", 3, 0, [1, 0]),
      groupSeed("int32", 3, 0, [4, 4]),
    ],
    run: (bytes) => runSync(runSync(GroupReader.open(groupSource(bytes))).read({})),
  },
  {
    name: "flacarray-attributes",
    seeds: () => [
      new TextEncoder().encode('{"a": {"b": [1, "]\\\\", {}]}, "c\\"": 1.0, "": null}'),
    ],
    run: splitAndJoin,
  },
];
