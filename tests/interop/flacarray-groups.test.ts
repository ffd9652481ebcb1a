import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bytesOf } from "@scicodecs/core/internal";
import { largestError, python, readNpy, scratchFolder, sha256 } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import h5wasm from "h5wasm/node";
import { FlacArray } from "scicodecs";
import * as hdf5Groups from "scicodecs/h5wasm";
import * as zarrGroups from "scicodecs/zarr";
import { afterAll, describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import {
  arrayOf,
  boundOf,
  extremes,
  keeping,
  rowsOf,
  signal,
} from "../../packages/flac-array/test/samples.js";

await h5wasm.ready;
const [root, remove] = scratchFolder();
afterAll(remove);

const SHAPES = [[1], [9000], [1, 20], [3, 1], [2, 4200], [2, 3, 17]];
const QUANTUM = 1e-3;

function casesOf(shapes, integers = extremes) {
  const shifted = (dataType, shape) => {
    const { data } = signal("float64", shape);
    return arrayOf(dataType, shape, (i) => data[i] - 700);
  };
  return shapes.flatMap((shape) => [
    ...["int32", "int64"].map((dataType) => ({
      dataType,
      source: integers(dataType, shape),
      options: {},
    })),
    ...["float32", "float64"].map((dataType) => ({
      dataType,
      source: shifted(dataType, shape),
      options: { quanta: QUANTUM },
    })),
  ]);
}

const PRELUDE = `
import json, os, sys
import flacarray, flacarray.hdf5, flacarray.zarr, h5py, numpy as np, zarr
job = json.loads(sys.argv[1])
os.chdir(job["folder"])
`;

const PYTHON_WRITES = `${PRELUDE}
roots = [(flacarray.hdf5, h5py.File("all.h5", "w"))]
for name, options in job["stores"].items():
    roots.append((flacarray.zarr, zarr.open_group(name, mode="w", **options)))
for i, case in enumerate(job["cases"]):
    array = np.fromfile(f"{i}.bin", case["dataType"]).reshape(case["shape"])
    for module, root in roots:
        group = root.create_group(str(i))
        group.attrs["units"] = "K"
        module.write_array(array, group, **case["options"])
    np.save(f"{i}.npy", module.read_array(group))
roots[0][1].close()
`;

const PYTHON_READS = `${PRELUDE}
with h5py.File("all.h5") as file:
    for i in range(job["count"]):
        for kind, root in [("hdf5", file), ("zarr", zarr.open_group("all.zarr", mode="r"))]:
            group = root[str(i)]
            assert group.attrs["units"] == "K"
            values = getattr(flacarray, kind).read_array(group)
            np.save(f"{i}-{kind}.npy", values)
            held = getattr(flacarray.FlacArray, "read_" + kind)(group)
            assert np.array_equal(held.to_array().ravel(), values.ravel()), (i, kind)
            if values.ndim == 3:
                keep = np.zeros(values.shape[:-1], dtype=bool)
                keep[1, 1] = True
                part = getattr(flacarray, kind).read_array(group, keep=keep, stream_slice=slice(3, 9))
                assert np.array_equal(part.ravel(), values[1, 1, 3:9]), (i, kind)
`;

function newFolder(name) {
  mkdirSync(join(root, name));
  return join(root, name);
}

/** Has Python write the cases, and returns each one's groups with what Python reads from them. */
async function writtenByPython(name, cases, stores, interpreter?) {
  const folder = newFolder(name);
  for (const [i, { source }] of cases.entries())
    writeFileSync(join(folder, `${i}.bin`), bytesOf(source.data));
  const described = cases.map(({ dataType, source, options }) => ({
    dataType,
    shape: source.shape,
    options,
  }));
  python(PYTHON_WRITES, { folder, stores, cases: described }, interpreter);
  const file = new h5wasm.File(join(folder, "all.h5"), "a");
  const inZarr = (store, i) =>
    zarrGroups.openFlacArray(new FileSystemStore(join(folder, store, `${i}`)));
  return Promise.all(
    cases.map(async ({ source }, i) => ({
      source,
      file,
      expected: readNpy(join(folder, `${i}.npy`)),
      groups: [
        hdf5Groups.openFlacArray(file.get(`${i}`)),
        ...(await Promise.all(Object.keys(stores).map((store) => inZarr(store, i)))),
      ],
    })),
  );
}

async function expectSameAsPython({ source, expected, groups }, formatVersion) {
  const isSingle = source.shape.length === 2 && source.shape[0] === 1;
  const shape = isSingle ? source.shape.slice(1) : source.shape;
  const count = source.data.length / shape.at(-1);
  const samples = [shape.at(-1) >> 1, shape.at(-1)];
  // Only to show that Python kept the data: its old release rounds loosely.
  expect(largestError(source.data, expected.data)).toBeLessThan(2 * QUANTUM);
  for (const stored of groups) {
    const { data } = await stored.read();
    expect([stored.formatVersion, stored.shape, data.constructor]).toEqual([
      formatVersion,
      shape,
      source.data.constructor,
    ]);
    expect(sha256(data)).toBe(sha256(expected.data));
    expect(sha256((await stored.load()).toArray().data)).toBe(sha256(data));
    const part = await stored.read({ keep: keeping(count, [count - 1]), samples });
    expect(part.data).toEqual(rowsOf({ data, shape }, [count - 1], samples));
  }
}

describe("what Python's flacarray writes", () => {
  test("reads bit for bit from HDF5, Zarr v2 and Zarr v3", async () => {
    const stores = { "v2.zarr": { zarr_format: 2 }, "v3.zarr": { zarr_format: 3 } };
    for (const written of await writtenByPython("current", casesOf(SHAPES), stores)) {
      await expectSameAsPython(written, "1");
    }
  });

  test("reads bit for bit in format 0", async () => {
    expect(process.env.SCICODECS_OLD_PYTHON).toBeTruthy();
    // That release needed two axes, and an int64 stream had to span less than 2^31.
    const narrow = (dataType, shape) =>
      dataType === "int32"
        ? extremes(dataType, shape)
        : arrayOf(dataType, shape, (i) => 1e6 * Math.sin(i) - 2 ** 45);
    const cases = casesOf(SHAPES.slice(2), narrow);
    for (const written of await writtenByPython(
      "old",
      cases,
      { "v2.zarr": {} },
      process.env.SCICODECS_OLD_PYTHON,
    )) {
      await expectSameAsPython(written, "0");
    }
  });
});

test("what we write reads bit for bit in Python's flacarray, from HDF5 and Zarr", async () => {
  const folder = newFolder("ours");
  const others = ["int8", "uint8", "int16", "uint16", "uint32"].map((dataType) => ({
    source: extremes(dataType, [2, 20]),
  }));
  const cases = [
    ...casesOf(SHAPES),
    ...others,
    { source: signal("float64", [3, 400_000]), options: { quanta: 1e-9 }, inBatches: true },
  ];
  const file = new h5wasm.File(join(folder, "all.h5"), "w");
  const store = zarr.root(new FileSystemStore(join(folder, "all.zarr")));
  await zarr.create(store);
  const decoded = [];
  for (const [i, { source, options, inBatches }] of cases.entries()) {
    const flac = FlacArray.from(source, options);
    const stream = (at) =>
      FlacArray.from(
        { data: source.data.subarray(at * 400_000, (at + 1) * 400_000), shape: [400_000] },
        options,
      );
    const input = inBatches ? [0, 1, 2].map(stream) : flac;
    const group = file.create_group(`${i}`);
    group.create_attribute("units", "K");
    hdf5Groups.writeFlacArray(group, input);
    await zarrGroups.writeFlacArray(
      await zarr.create(store.resolve(`${i}`), { attributes: { units: "K" } }),
      input,
    );
    decoded.push(flac.toArray().data);
  }
  file.close();
  python(PYTHON_READS, { folder, count: cases.length });
  for (const [i, { source, options }] of cases.entries()) {
    for (const kind of ["hdf5", "zarr"]) {
      const { data, shape } = readNpy(join(folder, `${i}-${kind}.npy`));
      expect(shape.join()).toBe(source.shape.join().replace(/^1,/, ""));
      if (data.constructor === decoded[i].constructor)
        expect(sha256(data)).toBe(sha256(decoded[i]));
      else expect(Array.from(data, Number)).toEqual([...decoded[i]]);
    }
    const bound = options?.quanta ? boundOf(source.data, options.quanta) : 0;
    expect(largestError(source.data, decoded[i])).toBeLessThanOrEqual(bound);
  }
});

test("Python reads its own groups after we have overwritten them", async () => {
  const stores = { "all.zarr": { zarr_format: 3 } };
  const folder = join(root, "overwritten");
  const cases = casesOf([[2, 3, 900]]);
  const written = await writtenByPython("overwritten", cases, stores);
  const replacements = cases.map(({ dataType, options }) =>
    FlacArray.from(signal(dataType, [2, 3, 20]), options),
  );
  for (const [i, flac] of replacements.entries()) {
    const store = new FileSystemStore(join(folder, "all.zarr", `${i}`));
    await zarrGroups.writeFlacArray(store, flac, { overwrite: true });
    hdf5Groups.writeFlacArray(written[i].file.get(`${i}`), flac, { overwrite: true });
  }
  written[0].file.close();
  python(PYTHON_READS, { folder, count: cases.length });
  for (const [i, flac] of replacements.entries()) {
    for (const kind of ["hdf5", "zarr"]) {
      expect(readNpy(join(folder, `${i}-${kind}.npy`))).toEqual(flac.toArray());
    }
  }
});
