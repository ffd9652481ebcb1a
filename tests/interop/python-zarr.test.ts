import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { allocate, bytesOf, contiguousStride, contiguousValues } from "@scicodecs/core/internal";
import { largestError, python, readBytes, scratchFolder, seededRandom } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { register } from "scicodecs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as zarr from "zarrita";

register(zarr.registry);
const [folder, remove] = scratchFolder();
afterAll(remove);

const SENTINEL = 9.96921e36;
const INTEGERS = ["int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"];
const FLOATS = ["float32", "float64"];
const GRIDS = [
  { shape: [45], chunkShape: [19] },
  { shape: [9, 21], chunkShape: [8, 10] },
  { shape: [9, 10, 11], chunkShape: [8, 7, 6] },
  { shape: [3, 5, 6, 7], chunkShape: [2, 5, 4, 5] },
];
const WIDE = { scale: 1000, bound: 32 };
const FIVE_AXES = { shape: [2, 3, 2, 5, 7], chunkShape: [1, 2, 1, 3, 4] };

const codec = (name, configuration = {}) => ({ name, configuration });
const reversible = { mode: "reversible" };
const accuracy = { mode: "fixed_accuracy", tolerance: 0.01 };
const precision = { mode: "fixed_precision", precision: 28 };
const rate = { mode: "fixed_rate", rate: 20.3 };
const expert = { mode: "expert", minbits: 40, maxbits: 9000, maxprec: 40, minexp: -9 };
const quanta = codec("flac-array", { format: "1", quanta: 0.01 });
const transpose = codec("transpose", { order: [2, 0, 1] });
const lossless = [codec("zfp", reversible), codec("zfp-masked", reversible)];
const masking = [codec("zfp-masked", accuracy), quanta, codec("flac-array", { precision: 4 })];

const cases = [
  ...[accuracy, precision, rate, expert].flatMap((mode) =>
    GRIDS.flatMap((grid, i) => [
      { ...grid, dtype: FLOATS[i % 2], codecs: [codec("zfp", mode)], fill: Number.NaN },
      { ...grid, dtype: FLOATS[1 - (i % 2)], codecs: [codec("zfp-masked", mode)], holes: true },
    ]),
  ),
  ...GRIDS.map((grid) => ({ ...grid, codecs: [codec("zfp", rate)] })),
  ...INTEGERS.flatMap((dtype) => [
    ...lossless.map((one) => ({ dtype, codecs: [one], bound: 0 })),
    { dtype, codecs: [codec("flac-array", { level: 8 })], bound: 0, extremes: true },
    // Lossy zfp rounds away the lowest bits of the integers that it does not shift.
    { dtype, codecs: [codec("zfp", rate)], ...(/32|64/.test(dtype) ? WIDE : { bound: 1 }) },
  ]),
  ...FLOATS.flatMap((dtype) => [
    ...lossless.map((one) => ({ dtype, codecs: [one], bound: 0, holes: true })),
    ...masking.flatMap((one) =>
      [Number.NaN, SENTINEL].map((fill) => ({ dtype, codecs: [one], fill, holes: true })),
    ),
    { dtype, codecs: [codec("zfp", accuracy)], fill: SENTINEL },
    { dtype, codecs: [codec("zfp", { ...accuracy, write_header: true })], fill: Number.NaN },
    ...GRIDS.map((grid) => ({ ...grid, dtype, codecs: [quanta] })),
    { dtype, shape: [5, 1], chunkShape: [4, 1], codecs: [quanta] },
    { dtype, shape: [2, 9000], chunkShape: [2, 8200], codecs: [quanta] },
  ]),
  ...masking.map((one) => ({ codecs: [transpose, one, codec("crc32c")], holes: true })),
  { ...FIVE_AXES, codecs: [codec("zarrs.squeeze"), masking[0]], holes: true },
  { ...FIVE_AXES, codecs: [codec("reshape", { shape: [[0, 1, 2], 3, -1] }), lossless[0]] },
  // zarrita reads shards and does not write them.
  ...masking.map((one) => ({ codecs: [transpose, one], holes: true, shards: [16, 7, 12] })),
].map((given, id) => {
  const all = { ...GRIDS[2], dtype: "float32", fill: 0, bound: 0.01, id, ...given };
  const title = `${all.dtype} [${all.shape}] fill ${all.fill} ${JSON.stringify(all.codecs)}`;
  return { ...all, title, data: valuesFor(all) };
});

function valuesFor({ dtype, shape, fill, holes, extremes, scale = 1, id }) {
  const random = seededRandom(id);
  const count = shape.reduce((a, b) => a * b);
  const data = allocate(dtype, count);
  const convert = dtype.endsWith("int64") ? (x) => BigInt(Math.round(x * scale)) : (x) => x * scale;
  const centre = dtype.startsWith("u") ? 60 : 5;
  for (let i = 0; i < count; i++) data[i] = convert(centre + 40 * Math.sin(i / 9) + random());
  if (holes) data.set([Number.NaN, Number.NaN, Infinity, -Infinity, fill, fill], 7);
  if (extremes) {
    // All ones, the top bit alone, and all but the top bit: the ends of signed and unsigned types.
    const size = data.BYTES_PER_ELEMENT;
    const bytes = bytesOf(data).fill(0xff, 0, 3 * size);
    bytes.fill(0, size, 2 * size)[2 * size - 1] = 0x80;
    bytes[3 * size - 1] = 0x7f;
  }
  return data;
}

// Reads the JavaScript's array, writes its own, and saves the values that it reads from each.
const EXCHANGE = `
import json, sys
import numpy as np, zarr
for case in json.loads(sys.argv[1]):
    path, codecs = case["path"], case["codecs"]
    at = next(i for i, c in enumerate(codecs) if c["name"] in ("zfp", "zfp-masked", "flac-array"))
    values = np.fromfile(case["source"], case["dtype"]).reshape(case["shape"])
    zarr.create_array(
        f"{path}.zarr", shape=values.shape, dtype=values.dtype, chunks=tuple(case["chunkShape"]),
        shards=tuple(case.get("shards", ())) or None, fill_value=values.dtype.type(case["fill"]),
        filters=codecs[:at], serializer=codecs[at], compressors=codecs[at + 1 :],
    )[...] = values
    zarr.open_array(f"{path}.zarr", mode="r")[...].tofile(f"{path}.ours")
    if "shards" not in case:
        zarr.open_array(case["source"] + ".zarr", mode="r")[...].tofile(f"{path}.theirs")
`;

const sourceOf = ({ id }) => join(folder, `${id}`);
const unsharded = cases.filter(({ shards }) => !shards);

beforeAll(async () => {
  for (const one of cases) writeFileSync(sourceOf(one), bytesOf(one.data));
  for (const one of unsharded) {
    const { shape, chunkShape, dtype, codecs, fill, data } = one;
    const options = { shape, chunkShape, dtype, codecs, fillValue: fill };
    const array = await zarr.create(new FileSystemStore(`${sourceOf(one)}.zarr`), options);
    await zarr.set(array, null, { data, shape, stride: contiguousStride(shape) });
  }
});

async function expectAgreement(store, readByPython, { data, bound }) {
  const array = await zarr.open(new FileSystemStore(store), { kind: "array" });
  const values = contiguousValues(await zarr.get(array));
  expect(largestError(data, values)).toBeLessThanOrEqual(bound);
  expect(Buffer.compare(bytesOf(values), readBytes(readByPython))).toBe(0);
}

describe.each(["SCICODECS_PYTHON", "SCICODECS_NEW_PYTHON"])("%s", (variable) => {
  const interpreter = process.env[variable];
  const pathOf = (one) => `${sourceOf(one)}-${variable}`;

  describe.skipIf(variable === "SCICODECS_NEW_PYTHON" && !interpreter)("our package", () => {
    beforeAll(() => {
      const input = cases.map(({ data: _, title: __, ...one }) => {
        return { ...one, fill: String(one.fill), source: sourceOf(one), path: pathOf(one) };
      });
      python(EXCHANGE, input, interpreter);
    });

    test.each(unsharded)("reads $title", (one) =>
      expectAgreement(`${sourceOf(one)}.zarr`, `${pathOf(one)}.theirs`, one),
    );
    test.each(cases)("writes $title", (one) =>
      expectAgreement(`${pathOf(one)}.zarr`, `${pathOf(one)}.ours`, one),
    );
  });
});
