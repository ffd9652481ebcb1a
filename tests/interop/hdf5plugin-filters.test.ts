import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bytesOf, contiguousValues, valuesOf } from "@scicodecs/core/internal";
import { smoothField } from "@scicodecs/samples";
import { python, readBytes, scratchFolder, sha256 } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { blosc } from "scicodecs/blosc";
import {
  bitshuffleFilter,
  bloscFilter,
  installFilters,
  lz4Filter,
  zstdFilter,
} from "scicodecs/h5wasm";
import { bitshuffleCodec, lz4h5Codec, register } from "scicodecs/zarr";
import { afterAll, describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import { bareH5wasm } from "../../packages/h5wasm/test/fresh.js";
import { mixedBytes } from "../../packages/lz4/test/samples.js";

const [folder, remove] = scratchFolder();
afterAll(remove);
register(zarr.registry);

const field = smoothField("float32", [700, 999]).data;
const ARRAYS = [
  { dtype: "uint8", data: mixedBytes(150_001, 1, 40_000), chunk: 100_003 },
  { dtype: "int16", data: Int16Array.from(field.subarray(0, 9001), (x) => 9 * x), chunk: 4099 },
  { dtype: "float32", data: field, chunk: 600_000 },
  { dtype: "int64", data: valuesOf(mixedBytes(8 * 5000, 2), "int64"), chunk: 5000 },
  { dtype: "float64", data: Float64Array.of(1, 2, 3, 4, 5), chunk: 3 },
];
for (const { dtype, data } of ARRAYS) writeFileSync(join(folder, dtype), bytesOf(data));

const bloscWith = (cnames) =>
  cnames.flatMap((cname) => [0, 1, 2].map((shuffle) => ["Blosc", { cname, shuffle, clevel: 3 }]));
const HELPERS = {
  LZ4: lz4Filter,
  Zstd: zstdFilter,
  Bitshuffle: bitshuffleFilter,
  Blosc: bloscFilter,
};
const WRITABLE = [
  ...Object.keys(HELPERS).map((name) => [name, {}]),
  ["LZ4", { nbytes: 1001 }],
  ["Zstd", { clevel: -4 }],
  ["Bitshuffle", { cname: "none" }],
  ["Bitshuffle", { cname: "none", nelems: 24 }],
  ["Bitshuffle", { cname: "lz4", nelems: 400_000 }],
  ["Bitshuffle", { cname: "zstd", clevel: 5 }],
  ["Blosc", { clevel: 0 }],
  ...bloscWith(["lz4", "zstd"]),
];
const READABLE = [...WRITABLE, ...bloscWith(["blosclz", "lz4hc", "snappy", "zlib"])];

const casesOf = (filters) =>
  filters.flatMap(([filter, options]) =>
    ARRAYS.map(({ dtype, chunk }) => {
      const name = `${filter} ${JSON.stringify(options)} ${dtype}`;
      return { name, filter, options, dtype, chunk };
    }),
  );
const dataOf = (dtype) => ARRAYS.find((array) => array.dtype === dtype).data;

const PRELUDE = `
import json, os, sys, numpy as np
folder, cases = json.loads(sys.argv[1])
os.chdir(folder)
def same(array, dtype): return array.tobytes() == np.fromfile(dtype, dtype).tobytes()
`;
const run = (source, cases, interpreter?) =>
  JSON.parse(python(PRELUDE + source, [folder, cases], interpreter) || "null");

async function freshH5wasm() {
  const { h5wasm } = await bareH5wasm();
  await installFilters(h5wasm, { filters: ["lz4", "zstd", "bitshuffle", "blosc"] });
  return h5wasm;
}

describe("hdf5plugin", () => {
  const WRITE = `
import h5py, hdf5plugin
with h5py.File("theirs.h5", "w") as file:
    for case in cases:
        file.create_dataset(case["name"], data=np.fromfile(case["dtype"], case["dtype"]),
            chunks=(case["chunk"],), **getattr(hdf5plugin, case["filter"])(**case["options"]))
    for name in "LZ4", "Zstd", "Bitshuffle", "Blosc":
        file.create_dataset(name, data=np.fromfile("int16", "int16"), chunks=(999,), shuffle=True,
            fletcher32=True, **getattr(hdf5plugin, name)())
`;
  const READ = `
import h5py, hdf5plugin
with h5py.File("ours.h5") as ours, h5py.File("theirs.h5") as theirs:
    parameters = lambda dataset: dataset.id.get_create_plist().get_filter(0)[2]
    print(json.dumps([{
        "same": same(ours[case["name"]][:], case["dtype"]),
        "parameters": [parameters(file[case["name"]]) for file in (ours, theirs)],
        "sizes": [file[case["name"]].id.get_storage_size() for file in (ours, theirs)],
    } for case in cases]))
`;

  test("we read what it writes, alone or among other filters", async () => {
    const cases = casesOf(READABLE);
    run(WRITE, cases);
    const file = new (await freshH5wasm()).File(join(folder, "theirs.h5"), "r");
    const stacked = Object.keys(HELPERS).map((name) => ({ name, dtype: "int16" }));
    for (const { name, dtype } of [...cases, ...stacked]) {
      expect(sha256(file.get(name).value), name).toBe(sha256(dataOf(dtype)));
    }
    file.close();
  });

  test("it reads what we write, with its own parameters and about its own size", async () => {
    const cases = casesOf(WRITABLE);
    const file = new (await freshH5wasm()).File(join(folder, "ours.h5"), "w");
    for (const { name, filter, options, dtype, chunk } of cases) {
      const data = dataOf(dtype);
      file.create_dataset({ name, data, chunks: [chunk], ...HELPERS[filter](options) });
    }
    file.close();
    for (const [i, { same, parameters, sizes }] of run(READ, cases).entries()) {
      expect(same, cases[i].name).toBe(true);
      expect(parameters[0], cases[i].name).toEqual(parameters[1]);
      expect.soft(sizes[0], cases[i].name).toBeLessThan(1.1 * sizes[1] + 64);
    }
  });

  test("it reads its own datasets after we change them", async () => {
    const cases = casesOf(READABLE).filter(({ dtype }) => dtype === "int16");
    const file = new (await freshH5wasm()).File(join(folder, "theirs.h5"), "a");
    for (const { name } of cases) file.get(name).write_slice([[4098, 4100]], Int16Array.of(7, 8));
    file.close();
    const source = `
import h5py, hdf5plugin
expected = np.fromfile("int16", "int16")
expected[4098:4100] = 7, 8
with h5py.File("theirs.h5") as file:
    print(json.dumps([case["name"] for case in cases if (file[case["name"]][:] != expected).any()]))
`;
    expect(run(source, cases)).toEqual([]);
  });
});

test("c-blosc and Blosc2 read our chunks of awkward lengths and widths", async () => {
  mkdirSync(join(folder, "blosc"));
  const bytes = dataOf("uint8");
  const cases = [];
  for (const length of [1, 7, 130, 1031, 70_001]) {
    for (const typesize of [1, 3, 8, 17]) {
      for (const [, options] of bloscWith(["lz4", "zstd"])) {
        const packed = await blosc.compress(bytes.subarray(0, length), { ...options, typesize });
        writeFileSync(join(folder, "blosc", `${cases.length}`), packed);
        cases.push({ length, typesize, ...options });
      }
    }
  }
  const source = `
import imagecodecs
data = open("uint8", "rb").read()
wrong = []
for i, case in enumerate(cases):
    packed, expected = open(f"blosc/{i}", "rb").read(), data[:case["length"]]
    wrong += [case for decode in (imagecodecs.blosc_decode, imagecodecs.blosc2_decode)
        if decode(packed) != expected]
    open(f"blosc/{i}", "wb").write(imagecodecs.blosc_encode(expected, compressor=case["cname"],
        shuffle=case["shuffle"], typesize=case["typesize"], blocksize=1000))
print(json.dumps(wrong))
`;
  expect(run(source, cases)).toEqual([]);
  for (const [i, { length }] of cases.entries()) {
    const back = await blosc.decompress(readBytes(join(folder, "blosc", `${i}`)));
    expect(sha256(back), JSON.stringify(cases[i])).toBe(sha256(bytes.subarray(0, length)));
  }
});

describe("imagecodecs", () => {
  const NEWEST = process.env.SCICODECS_NEW_PYTHON;
  const cases = ARRAYS.flatMap(({ dtype, chunk }) =>
    [0, 64].map((blocksize) => ({ name: `${dtype}-${blocksize}`, dtype, chunk, blocksize })),
  );
  const CODECS = {
    2: `
import zarr, imagecodecs.numcodecs as codecs
codecs.register_codecs(verbose=False)
def shuffle(case): return dict(zarr_format=2, filters=[codecs.Bitshuffle(
    itemsize=np.dtype(case["dtype"]).itemsize, blocksize=case["blocksize"])])
`,
    3: `
import zarr, imagecodecs.zarr as codecs
codecs.register_codecs(verbose=False)
def shuffle(case): return dict(serializer=codecs.Bitshuffle(blocksize=case["blocksize"]))
`,
  };
  // The second array is left empty, for us to fill.
  const CREATE = `
for case in cases:
    data = np.fromfile(case["dtype"], case["dtype"])
    theirs, ours = [zarr.create_array(f"{side}/{case['name']}", shape=data.shape, dtype=data.dtype,
        chunks=(case["chunk"],), compressors=codecs.Lz4h5(blocksize=99 * case["blocksize"] or None),
        overwrite=True, **shuffle(case)) for side in ("theirs", "ours")]
    theirs[:] = data
`;
  const CHECK = `
print(json.dumps([case["name"] for case in cases
    if not same(zarr.open(f"ours/{case['name']}")[:], case["dtype"])]))
`;
  const storeOf = (side, name) => new FileSystemStore(join(folder, side, name));
  const fill = (array, data) => zarr.set(array, null, { data, shape: [data.length], stride: [1] });

  async function roundTrip(format, interpreter) {
    run(CODECS[format] + CREATE, cases, interpreter);
    for (const { name, dtype } of cases) {
      const theirs = await zarr.get(await zarr.open(storeOf("theirs", name)));
      expect(sha256(contiguousValues(theirs)), name).toBe(sha256(dataOf(dtype)));
      await fill(await zarr.open(storeOf("ours", name)), dataOf(dtype));
    }
    expect(run(CODECS[format] + CHECK, cases, interpreter)).toEqual([]);
  }

  test("Zarr v2 goes both ways", () => roundTrip(2, undefined));
  test.skipIf(!NEWEST)("Zarr v2 goes both ways in the newest release", () => roundTrip(2, NEWEST));
  test.skipIf(!NEWEST)("Zarr v3 goes both ways", () => roundTrip(3, NEWEST));

  test.skipIf(!NEWEST)("it opens the arrays that our helpers describe", async () => {
    for (const { name, dtype, chunk, blocksize } of cases) {
      const data = dataOf(dtype);
      const codecs = [bitshuffleCodec({ blocksize }), lz4h5Codec({ blocksize, level: 2 })];
      const layout = { shape: [data.length], chunkShape: [chunk], dtype, codecs, fillValue: 0 };
      await fill(await zarr.create(storeOf("ours", `new-${name}`), layout), data);
    }
    const created = cases.map((entry) => ({ ...entry, name: `new-${entry.name}` }));
    expect(run(CODECS[3] + CHECK, created, NEWEST)).toEqual([]);
  });
});
