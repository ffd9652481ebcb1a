import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { largestError, python, scratchFolder, sha256 } from "@scicodecs/testing";
import { readZfpFilter, zfpFilter } from "scicodecs/h5wasm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { freshH5wasm, NEWEST, OLDEST } from "../../packages/h5wasm/test/fresh.js";

const [folder, remove] = scratchFolder();
afterAll(remove);

// Every grid has partial edge chunks, and the last three have chunk axes of length 1.
const GRIDS = [
  [[301], [128]],
  [
    [21, 19],
    [8, 12],
  ],
  [
    [9, 10, 11],
    [5, 8, 6],
  ],
  [
    [5, 6, 7, 9],
    [4, 5, 4, 6],
  ],
  [
    [3, 10, 11],
    [1, 8, 6],
  ],
  [
    [2, 5, 6, 7, 5],
    [1, 4, 4, 5, 4],
  ],
  [
    [5, 2, 6, 2, 7],
    [4, 1, 5, 1, 6],
  ],
];

function modesOf(dtype) {
  const precision = dtype === "int64" ? 58 : 26;
  return [
    { reversible: true },
    // zfp drops no planes of integers, whose error is then that of its transform alone.
    { tolerance: dtype.startsWith("int") ? 100 : 0.01 },
    { rate: 17.3 },
    { precision },
    { expert: { minbits: 30, maxbits: 900, maxprec: precision, minexp: -8 } },
  ];
}

const CASES = ["float32", "float64", "int32", "int64"].flatMap((dtype) =>
  GRIDS.flatMap(([shape, chunks], grid) =>
    modesOf(dtype).map((mode) => {
      const name = `${dtype}-${grid}-${Object.keys(mode)[0]}`;
      return { name, dtype, shape, chunks, mode };
    }),
  ),
);

const WRITE = `
import json, sys, h5py, hdf5plugin, numpy as np
job = json.loads(sys.argv[1])
random = np.random.default_rng(1)
with h5py.File(job["inputs"], "w") as inputs, h5py.File(job["theirs"], "w") as theirs:
    for case in job["cases"]:
        data = (1000 * random.normal(size=case["shape"]).cumsum(axis=-1)).astype(case["dtype"])
        [(key, value)] = case["mode"].items()
        mode = value if key == "expert" else {key.replace("tolerance", "accuracy"): value}
        inputs[case["name"]] = data
        theirs.create_dataset(case["name"], data=data, chunks=tuple(case["chunks"]), **hdf5plugin.Zfp(**mode))
`;

const DESCRIBE = `
import hashlib, json, sys, h5py, hdf5plugin
def describe(dataset):
    chunks = [dataset.id.read_direct_chunk(tuple(s.start for s in box)) for box in dataset.iter_chunks()]
    return {
        "cdValues": dataset.id.get_create_plist().get_filter(0)[2],
        "chunks": [[mask, hashlib.sha256(chunk).hexdigest()] for mask, chunk in chunks],
        "values": hashlib.sha256(dataset[...].tobytes()).hexdigest(),
    }
with h5py.File(json.loads(sys.argv[1])) as file:
    print(json.dumps({name: describe(dataset) for name, dataset in file.items()}))
`;

const paths = { inputs: join(folder, "inputs.h5"), theirs: join(folder, "theirs.h5") };
const reference = {};
beforeAll(() => {
  python(WRITE, { ...paths, cases: CASES });
  Object.assign(reference, JSON.parse(python(DESCRIBE, paths.theirs)));
  expect(Object.keys(reference)).toHaveLength(140);
});

describe.each([NEWEST, OLDEST])("on %s", (build) => {
  test("we read the values that h5py reads", async () => {
    const file = (await freshH5wasm(build)).open(paths.theirs);
    const inputs = (await freshH5wasm(build)).open(paths.inputs);
    for (const { name, mode } of CASES) {
      const dataset = file.get(name);
      expect(sha256(dataset.value), name).toBe(reference[name].values);
      expect(Object.keys(readZfpFilter(dataset)), name).toEqual(Object.keys(mode));
      const bound = mode.reversible ? 0 : (mode.tolerance ?? Number.MAX_VALUE);
      expect(largestError(inputs.get(name).value, dataset.value), name).toBeLessThanOrEqual(bound);
    }
  });

  test("h5py finds hdf5plugin's own parameters, chunks and values in our file", async () => {
    const { open, create, finish } = await freshH5wasm(build);
    const [inputs, file] = [open(paths.inputs), create()];
    for (const { name, shape, chunks, mode } of CASES) {
      file.create_dataset({
        name,
        shape,
        chunks,
        data: inputs.get(name).value,
        ...zfpFilter(mode),
      });
    }
    const ours = join(folder, "ours.h5");
    writeFileSync(ours, finish(file));
    expect(JSON.parse(python(DESCRIBE, ours))).toEqual(reference);
  });

  test("h5py reads what we appended to its dataset, under Fletcher32", async () => {
    const path = join(folder, "appended.h5");
    const prelude = "import json, sys, h5py, hdf5plugin\npath = json.loads(sys.argv[1])\n";
    python(
      `${prelude}with h5py.File(path, "w") as file: file.create_dataset("x", data=[[1.5] * 6] * 3,
        chunks=(4, 4), maxshape=(None, 6), fletcher32=True, **hdf5plugin.Zfp(reversible=True))`,
      path,
    );
    const { open, finish } = await freshH5wasm(build);
    const file = open(path, "a");
    const added = Array.from({ length: 12 }, (_, i) => i / 7);
    file.get("x").resize([5, 6]);
    file.get("x").write_slice([[3, 5]], added);
    writeFileSync(path, finish(file));
    const read = python(`${prelude}print(h5py.File(path)["x"][...].ravel().tolist())`, path);
    expect(JSON.parse(read)).toEqual([...Array(18).fill(1.5), ...added]);
  });
});
