import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bytesOf, contiguousValues } from "@scicodecs/core/internal";
import {
  corpusEntries,
  corpusPath,
  hasCorpus,
  python,
  readBytes,
  readNpy,
  rejectionOf,
  scratchFolder,
  sha256,
} from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { register } from "scicodecs";
import { pcodec, pcodecCodec } from "scicodecs/pcodec";
import { afterAll, describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import { arbitraryStream } from "../../packages/pcodec/test/arbitrary-streams.js";
import {
  choicesFor,
  DATA_TYPES,
  decode,
  encode,
  firstChunk,
  PATTERNS,
  sample,
} from "../../packages/pcodec/test/support.js";

register(zarr.registry);

const [folder, remove] = scratchFolder();
afterAll(remove);
const { SCICODECS_NEW_PYTHON: newPython, SCICODECS_OLD_PYTHON: oldPython } = process.env;

const PRELUDE = `
import hashlib, json, pathlib, sys, warnings
import numpy as np
warnings.simplefilter("ignore")
job = json.loads(sys.argv[1])
folder = pathlib.Path(job["folder"])
def digest(array): return hashlib.sha256(np.ascontiguousarray(array).tobytes()).hexdigest()
`;

const ask = (source, input, interpreter) =>
  JSON.parse(python(PRELUDE + source, { folder, ...input }, interpreter));

function save(prefix, files) {
  for (const [index, view] of files.entries())
    writeFileSync(join(folder, prefix + index), bytesOf(view));
}

const cases = DATA_TYPES.flatMap((dataType, row) =>
  Array.from({ length: 49 }, (_, index) => {
    const { modes, deltas } = choicesFor(dataType);
    const count = [1, 6, 256, 263, 1000, 5000][(index + row) % 6];
    const data = sample(dataType, count, PATTERNS[(3 * index + row) % PATTERNS.length], index);
    const options = {
      level: (8 + index) % 13,
      mode: modes[(index % 7) % modes.length],
      delta: deltas[(Math.floor(index / 7) + row) % deltas.length],
      pageSize: index % 5 === 0 ? 700 : 2 ** 18,
    };
    return { dataType, data, options };
  }),
);

test("pcodec, numcodecs and imagecodecs read every mode and delta that we write", () => {
  save(
    "ours",
    cases.map(({ data, dataType, options }) => encode(data, dataType, options)),
  );
  const source = `
import imagecodecs, numcodecs
from pcodec import standalone
results = []
for index, (dtype, count) in enumerate(job["arrays"]):
    stream = (folder / f"ours{index}").read_bytes()
    arrays = [standalone.simple_decompress(stream), numcodecs.PCodec().decode(stream),
              imagecodecs.pcodec_decode(stream, shape=(count,), dtype=dtype)]
    results.append([[str(array.dtype), digest(array)] for array in arrays])
print(json.dumps(results))`;
  const arrays = cases.map(({ dataType, data }) => [dataType, data.length]);
  expect(ask(source, { arrays })).toEqual(
    cases.map(({ dataType, data }) => Array(3).fill([dataType, sha256(data)])),
  );
});

test("we read every mode and delta that pcodec writes", () => {
  save(
    "raw",
    cases.map(({ data }) => data),
  );
  const source = `
from pcodec import ChunkConfig, DeltaSpec, ModeSpec, PagingSpec, standalone
NAMES = {"none": "no_op", "dict": "try_dict", "lookback": "try_lookback", "intMult": "try_int_mult",
         "floatMult": "try_float_mult", "floatQuant": "try_float_quant",
         "consecutive": "try_consecutive", "conv1": "try_conv1"}
def spec(kind, choice):
    (name, *arguments), = choice.items() if isinstance(choice, dict) else [[choice]]
    return getattr(kind, NAMES.get(name, name))(*arguments)
for index, (dtype, options) in enumerate(job["arrays"]):
    config = ChunkConfig(options["level"], spec(ModeSpec, options["mode"]), spec(DeltaSpec, options["delta"]),
                         PagingSpec.equal_pages_up_to(options["pageSize"]), enable_8_bit=True)
    stream = standalone.simple_compress(np.fromfile(folder / f"raw{index}", dtype), config)
    (folder / f"theirs{index}").write_bytes(stream)
print("null")`;
  const plain = (_key, value) => (typeof value === "bigint" ? Number(value) : value);
  const arrays = cases.map(({ dataType, options }) => [
    dataType,
    JSON.parse(JSON.stringify(options, plain)),
  ]);
  ask(source, { arrays });
  for (const [index, { dataType, data }] of cases.entries()) {
    const back = decode(readBytes(join(folder, `theirs${index}`)));
    expect([index, back.dataType, sha256(back.data)]).toEqual([index, dataType, sha256(data)]);
  }
});

const DIGESTS = `
from pcodec import standalone
streams = [(folder / (job["prefix"] + str(index))).read_bytes() for index in range(job["count"])]
print(json.dumps([digest(standalone.simple_decompress(stream)) for stream in streams]))`;

test("pcodec decodes arbitrary valid streams to the same bits", () => {
  const streams = Array.from({ length: 1100 }, (_, seed) =>
    // Long chunks make a lookback ring grow, and then wrap.
    arbitraryStream(seed, seed % 13 === 0 ? [70_000] : undefined),
  );
  save("arbitrary", streams);
  expect(ask(DIGESTS, { prefix: "arbitrary", count: streams.length })).toEqual(
    streams.map((bytes) => sha256(decode(bytes).data)),
  );
});

test.skipIf(!oldPython)("pcodec 0.2 reads what we write with no newer feature", () => {
  const old = cases
    .map((entry) => ({ ...entry, bytes: encode(entry.data, entry.dataType, entry.options) }))
    .filter(({ bytes }) => firstChunk(bytes).major <= 2);
  expect(old.length).toBeGreaterThan(200);
  save(
    "old",
    old.map(({ bytes }) => bytes),
  );
  expect(ask(DIGESTS, { prefix: "old", count: old.length }, oldPython)).toEqual(
    old.map(({ data }) => sha256(data)),
  );
});

test.skipIf(!hasCorpus)("real arrays cross both ways, within 3% of pcodec's size", () => {
  const paths = corpusEntries("real/").map(({ path }) => corpusPath(path));
  const arrays = paths.map(readNpy);
  const ours = arrays.map((array) => pcodec.compress(array));
  save("real", ours);
  expect(ask(DIGESTS, { prefix: "real", count: ours.length })).toEqual(
    arrays.map(({ data }) => sha256(data)),
  );
  const source = `
import numcodecs
for index, path in enumerate(job["paths"]):
    (folder / f"reference{index}").write_bytes(numcodecs.PCodec().encode(np.ascontiguousarray(np.load(path))))
print("null")`;
  ask(source, { paths });
  for (const [index, { data }] of arrays.entries()) {
    const theirs = readFileSync(join(folder, `reference${index}`));
    expect(sha256(pcodec.decompress(theirs).data)).toBe(sha256(data));
    expect(ours[index].length / theirs.length, paths[index]).toBeLessThan(1.03);
  }
});

const SHAPE = [21, 30];
const CHUNKS = [8, 16];
const field = (Values) => ({
  data: Values.from({ length: 630 }, (_, at) => (Math.round(900 * Math.sin(at / 9)) * 3) | 0),
  shape: SHAPE,
  stride: [30, 1],
});

const ZARR = `
import zarr
from imagecodecs.numcodecs import register_codecs
register_codecs(verbose=False)
if job["v3"]:
    from imagecodecs.zarr import register_codecs
    register_codecs(verbose=False)
values = np.array(job["values"]).reshape(21, 30)
results = []
for path in job["paths"]:
    array = zarr.open_array(path, mode="r+")
    if job["write"]: array[...] = values
    else: results.append(np.array_equal(array[...], values))
print(json.dumps(results))`;

const v2 = (compressor, dtype = "<f4", order = "C") => ({
  file: ".zarray",
  metadata: {
    zarr_format: 2,
    shape: SHAPE,
    chunks: CHUNKS,
    dtype,
    order,
    fill_value: 0,
    filters: null,
    compressor,
  },
});
const v3 = (...codecs) => ({
  file: "zarr.json",
  metadata: {
    zarr_format: 3,
    node_type: "array",
    shape: SHAPE,
    data_type: "float32",
    chunk_grid: { name: "regular", configuration: { chunk_shape: CHUNKS } },
    chunk_key_encoding: { name: "default" },
    fill_value: 0,
    codecs,
  },
});
const imagecodecsV2 = (dtype, order) =>
  v2({ id: "imagecodecs_pcodec", shape: CHUNKS, dtype, level: null }, dtype, order);

let stores = 0;
function emptyArray({ file, metadata }) {
  const path = join(folder, `array${stores++}.zarr`);
  mkdirSync(path);
  writeFileSync(join(path, file), JSON.stringify(metadata));
  return path;
}

const open = (path) => zarr.open(new FileSystemStore(path), { kind: "array" });
const values = [...field(Float32Array).data];

async function writeOurs(layout) {
  const path = emptyArray(layout);
  const array = await open(path);
  await zarr.set(array, null, field(array.dtype === "int16" ? Int16Array : Float32Array));
  return path;
}

async function expectToRead(layouts, interpreter) {
  const paths = layouts.map(emptyArray);
  ask(ZARR, { paths, values, write: true, v3: Boolean(interpreter) }, interpreter);
  for (const [index, path] of paths.entries()) {
    const array = await zarr.get(await open(path));
    expect([...contiguousValues(array)], JSON.stringify(layouts[index])).toEqual(values);
  }
}

async function expectToBeRead(layouts, interpreter) {
  const paths = await Promise.all(layouts.map(writeOurs));
  const results = ask(ZARR, { paths, values, write: false, v3: Boolean(interpreter) }, interpreter);
  expect(results).toEqual(layouts.map(() => true));
}

const LAYOUTS = [
  v3(pcodecCodec()),
  v3(pcodecCodec({ level: 3, mode: "classic", delta: "none", pageSize: 50 })),
  v3(pcodecCodec({ delta: "lookback" }), { name: "crc32c" }),
  v3(pcodecCodec({ delta: { consecutive: 2 } })),
  v2({ id: "pcodec", level: 8 }),
  v2({ id: "pcodec" }, "<i2", "F"),
  imagecodecsV2("<f4"),
  imagecodecsV2(">i2"),
];

describe("zarr-python", () => {
  test("writes arrays that we read", () => expectToRead([...LAYOUTS, imagecodecsV2("<f4", "F")]));

  // In this direction only: zarr-python scrambles a transposed chunk that it writes with numcodecs.
  const transposed = v3({ name: "transpose", configuration: { order: [1, 0] } }, pcodecCodec());
  test("reads arrays that we write", () => expectToBeRead([...LAYOUTS, transposed]));

  test("cannot read its own imagecodecs array of order F, so we write none", async () => {
    const layout = imagecodecsV2("<f4", "F");
    const job = { paths: [emptyArray(layout)], values, v3: false };
    ask(ZARR, { ...job, write: true });
    expect(ask(ZARR, { ...job, write: false })).toEqual([false]);
    expect((await rejectionOf(writeOurs(layout))).code).toBe("unsupported_data");
  });

  test.skipIf(!newPython)("exchanges Zarr v3 arrays of imagecodecs_pcodec", async () => {
    const layouts = [{}, { level: 4, pagesize: 50 }].map((configuration) =>
      v3({ name: "imagecodecs_pcodec", configuration }),
    );
    await expectToRead(layouts, newPython);
    await expectToBeRead(layouts, newPython);
  });
});
