// What `convert` writes opens in the other tools, and what they write converts.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fixturePath, python } from "@scicodecs/testing";
import { beforeAll, describe, expect, test } from "vitest";
import { WRITABLE_CODECS } from "../../packages/cli/src/convert/choice.js";
import {
  field,
  fieldFor,
  reportedError,
  saveNpy,
  succeed,
  useFolders,
} from "../../packages/cli/test/command.js";

const newFolder = useFolders();

const PRELUDE = `
import json, os, sys, warnings
import flacarray.hdf5, flacarray.zarr, h5py, hdf5plugin, numcodecs, numpy as np, xarray as xr, zarr
warnings.simplefilter("ignore")
folder, given = json.loads(sys.argv[1])
os.chdir(folder)
`;

const inPython = (at, source, given = null) =>
  JSON.parse(python(PRELUDE + source, [at(), given]) || "null");

const READ_ALL = `
def read(name):
    if name.endswith(".npy"):
        return np.load(name)
    if name.endswith(".zarr"):
        node = zarr.open(name, mode="r")
        return node[...] if isinstance(node, zarr.Array) else flacarray.zarr.read_array(node)
    with h5py.File(name) as file:
        node = file["data"]
        return node[...] if isinstance(node, h5py.Dataset) else flacarray.hdf5.read_array(node)

original = np.load("in.npy")
errors = {}
for name in given:
    values = read(name)
    assert (values.dtype, values.shape) == (original.dtype, original.shape), name
    assert (np.isnan(values) == np.isnan(original)).all(), name
    errors[name] = float(np.nanmax(np.abs(values.astype("f8") - original)))
print(json.dumps(errors))
`;

async function expectReadAlike(array, outputs) {
  const at = newFolder();
  saveNpy(at("in.npy"), array);
  const reported = {};
  for (const [name, flags] of Object.entries(outputs)) {
    reported[name] = reportedError(
      await succeed("convert", at("in.npy"), at(name), ...flags.split(" ")),
    );
  }
  const measured = inPython(at, READ_ALL, Object.keys(outputs));
  for (const [name, error] of Object.entries(reported)) {
    expect(measured[name], name).toBeLessThanOrEqual(error);
    expect(measured[name], name).toBeGreaterThanOrEqual(0.989 * error);
  }
}

test("zarr-python, h5py, flacarray and NumPy find the error that convert reported", () =>
  expectReadAlike(field([9, 30, 45]), {
    "plain.npy": "--codec none",
    "tolerance.zarr": "--tolerance 0.01 --chunks 8,16,20",
    "rate.zarr": "--rate 10 --chunks 1,16,20",
    "zfpy.zarr": "--codec zfpy --precision 20 --chunks 8,16,20",
    "flac.zarr": "--quanta 0.01 --chunks 2,7,40",
    "group.zarr": "--codec flacarray-group --precision 3",
    "tolerance.h5": "--tolerance 0.01 --chunks 8,16,20",
    "rate.h5": "--rate 10 --chunks 1,16,20",
    "group.h5": "--codec flacarray-group --quanta 0.01",
  }));

test("zarr-python finds the missing values where they were", () => {
  const array = field([30, 45]);
  array.data.fill(Number.NaN, 100, 160);
  return expectReadAlike(array, {
    "masked.zarr": "--codec zfp-masked --tolerance 0.01 --chunks 16,20",
    "flac.zarr": "--quanta 0.01",
  });
});

const READ_EXACTLY = `
import importlib, json, sys, warnings
import numpy as np, zarr
warnings.simplefilter("ignore")
for original, path in json.loads(sys.argv[1]):
    if path.endswith(".h5"):
        import h5py, hdf5plugin
        values = h5py.File(path)["data"][...]
    else:
        if "imagecodecs_" in open(path + "/zarr.json").read():
            importlib.import_module("imagecodecs.zarr").register_codecs()
        values = zarr.open_array(path, mode="r")[...]
    np.testing.assert_array_equal(values, np.load(original), strict=True, err_msg=path)
    print(path)
`;

const NEW_PYTHON = process.env.SCICODECS_NEW_PYTHON;

/** Each codec's output, for an array that it takes. HDF5 has no compiled plugin for flac-array. */
async function outputsOfEveryCodec() {
  const at = newFolder();
  const outputs = [];
  for (const { name, zarr, hdf5, settings = [] } of WRITABLE_CODECS) {
    const original = saveNpy(at(`${name}.npy`), fieldFor(name));
    const extensions = [zarr && "zarr", hdf5 && name !== "flac-array" && "h5"].filter(Boolean);
    for (const extension of extensions) {
      for (const flags of settings.includes("compressor") ? [[], ["--compressor", "zstd"]] : [[]]) {
        const path = at(`${name}${flags.length}.${extension}`);
        await succeed("convert", original, path, "--codec", name, ...flags);
        outputs.push([original, path]);
      }
    }
  }
  return outputs;
}

describe("every codec that convert writes", () => {
  const needsImagecodecs = ([, path]) =>
    path.endsWith(".zarr") && readFileSync(`${path}/zarr.json`, "utf8").includes("imagecodecs_");
  let outputs = [];
  beforeAll(async () => {
    outputs = await outputsOfEveryCodec();
  });

  function expectRead(pairs, interpreter) {
    expect(pairs.length).toBeGreaterThan(5);
    const read = python(READ_EXACTLY, pairs, interpreter).trim().split("\n");
    expect(read).toHaveLength(pairs.length);
  }

  test("opens in zarr-python or h5py", () => {
    expectRead(outputs.filter((pair) => !needsImagecodecs(pair)));
  });

  // imagecodecs has Zarr v3 codecs only from Python 3.12 on.
  test.skipIf(!NEW_PYTHON)("or in imagecodecs", () => {
    expectRead(outputs.filter(needsImagecodecs), NEW_PYTHON);
  });
});

test("what they write converts to what they read", async () => {
  const at = newFolder();
  const names = inPython(
    at,
    `
values = (280 + np.sin(np.arange(9 * 30 * 45) / 40)).reshape(9, 30, 45)
expected = {}
for name, options in {
    "v2.zarr": dict(zarr_format=2, compressors=numcodecs.ZFPY(tolerance=0.01)),
    "v2-fortran.zarr": dict(zarr_format=2, order="F"),
    "sharded.zarr": dict(shards=(8, 32, 40)),
}.items():
    expected[name] = zarr.create_array(name, data=values, chunks=(4, 16, 20), **options)[...]
with h5py.File("zfp.h5", "w") as file:
    file.create_dataset("deep/x", data=values, chunks=(4, 16, 20), **hdf5plugin.Zfp(accuracy=0.01))
with h5py.File("zfp.h5") as file:
    expected["zfp.h5"] = file["deep/x"][...]
with h5py.File("group.h5", "w") as file:
    flacarray.hdf5.write_array(values, file, quanta=1e-3)
    expected["group.h5"] = flacarray.hdf5.read_array(file)
group = zarr.open_group("group.zarr", mode="w")
flacarray.zarr.write_array(values.astype("f4"), group, precision=3)
expected["group.zarr"] = flacarray.zarr.read_array(group)
for name, array in expected.items():
    np.save(name + ".expected.npy", np.ascontiguousarray(array))
print(json.dumps(list(expected)))
`,
  );
  expect(names).toHaveLength(6);
  for (const name of names) {
    await succeed("convert", at(name), at(`${name}.npy`));
    expect(
      readFileSync(at(`${name}.npy`)).equals(readFileSync(at(`${name}.expected.npy`))),
      name,
    ).toBe(true);
  }
});

test("xarray and netCDF see the same dataset after every route", async () => {
  const at = newFolder();
  const source = (name) => fixturePath("containers", name);
  await succeed("convert", source("climate.nc"), at("from-nc.zarr"));
  await succeed("convert", source("climate-v2.zarr"), at("from-v2.zarr"));
  await succeed("convert", source("climate.nc"), at("from-nc.nc"), "--codec", "gzip");
  await succeed("convert", source("climate-v3.zarr"), at("from-v3.nc"), "--codec", "gzip");
  await succeed("convert", source("oddities.h5"), at("odd.zarr"));
  const found = inPython(
    at,
    `
original = xr.open_dataset(given)
for name in ["from-nc.zarr", "from-v2.zarr", "from-nc.nc", "from-v3.nc"]:
    options = dict(engine="zarr", consolidated=True) if name.endswith("zarr") else {}
    xr.testing.assert_identical(xr.open_dataset(name, **options), original)
odd = zarr.open_group("odd.zarr", mode="r")
print(json.dumps([odd["names"][...].tolist(), odd["mask"][...].tolist(), float(odd["scalar"][...]),
                  odd["empty"].shape, repr(odd.attrs["matrix"]), int(original.sst.isnull().sum())]))
`,
    source("climate.nc"),
  );
  expect(found).toEqual([
    ["Brest", "Tromsø"],
    [true, false, true],
    2.5,
    [0, 3],
    "[[0.0, 1.0], [2.0, 3.0]]",
    18,
  ]);
});

test.each([
  ["-a 0.01", "--tolerance 0.01"],
  ["-r 10", "--rate 10"],
  ["-p 20", "--precision 20"],
  ["-R", "--codec zfp"],
])("the zfp tool with %s and convert read each other's files", async (mode, flags) => {
  const at = newFolder();
  const zfp = (args) => execFileSync("zfp", ["-q", "-h", ...args.split(" ")], { cwd: at() });
  await succeed("convert", saveNpy(at("in.npy"), field([10, 301, 450])), at("in.raw"));
  await succeed("convert", at("in.npy"), at("ours.zfp"), ...flags.split(" "));
  zfp(`-f -3 450 301 10 ${mode} -i in.raw -z theirs.zfp -o expected.raw`);
  zfp("-z ours.zfp -o by-them.raw");
  await succeed("convert", at("theirs.zfp"), at("by-us.raw"));
  const [expected, theirs] = ["expected.raw", "theirs.zfp"].map((name) => readFileSync(at(name)));
  expect(readFileSync(at("by-them.raw")).equals(expected)).toBe(true);
  expect(readFileSync(at("by-us.raw")).equals(expected)).toBe(true);
  expect(readFileSync(at("ours.zfp")).subarray(0, theirs.length).equals(theirs)).toBe(true);
});
