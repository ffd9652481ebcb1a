import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { copyValues, subArray } from "@scicodecs/core/internal";
import { python, readBytes, readNpy, scratchFolder } from "@scicodecs/testing";
import { ZfpArray } from "scicodecs";
import { afterAll, expect, test } from "vitest";

const [folder, remove] = scratchFolder();
afterAll(remove);

const MODES = [
  { rate: 8 },
  { rate: 11.3 },
  { rate: 35 },
  { tolerance: 0.5 },
  { precision: 20 },
  {},
];
const cases = [
  ["float32", [101]],
  ["float64", [22, 35]],
  ["float32", [13, 18, 23]],
  ["int32", [13, 18, 23]],
  ["int64", [6, 7, 9, 10]],
].flatMap(([dataType, shape], array) =>
  MODES.map((mode, at) => ({ dataType, shape, mode, path: join(folder, `${array}-${at}`) })),
);

python(
  `
import json, sys, numpy as np, zfpy
for case in json.loads(sys.argv[1]):
    steps = np.random.default_rng(1).normal(0, 1000, case["shape"])
    stream = zfpy.compress_numpy(steps.cumsum(-1).astype(case["dataType"]), **case["mode"])
    open(case["path"] + ".zfp", "wb").write(stream)
    np.save(case["path"] + ".npy", zfpy.decompress_numpy(stream))
`,
  cases,
);

test.each(cases)(
  "zfpy's $dataType $shape in $mode opens, and saves as it was",
  ({ shape, path }) => {
    const [bytes, expected] = [readBytes(`${path}.zfp`), readNpy(`${path}.npy`)];
    const array = ZfpArray.fromBytes(bytes);
    for (const axis of shape.keys()) {
      const plane = [shape.map((_, at) => (at === axis ? 5 : 0)), shape.with(axis, 1)];
      expect(array.getRegion(...plane).data).toEqual(copyValues(subArray(expected, ...plane)));
    }
    expect(array.get(shape.map((extent) => extent - 1))).toBe(expected.data.at(-1));
    expect(array.toBytes()).toEqual(bytes);
  },
);

test("zfpy reads what was changed in its streams", () => {
  const changed = cases.filter(({ mode }) => mode.rate);
  const arrays = changed.map(({ shape, path }) => {
    const array = ZfpArray.fromBytes(readBytes(`${path}.zfp`));
    const all = (index) => shape.map(() => index);
    array.setRegion(
      all(1),
      array.getRegion(
        all(0),
        shape.map((extent) => extent - 1),
      ),
    );
    array.set(all(0), 12345);
    writeFileSync(`${path}.changed.zfp`, array.toBytes());
    return array;
  });
  python(
    `
import json, sys, numpy as np, zfpy
for case in json.loads(sys.argv[1]):
    stream = open(case["path"] + ".changed.zfp", "rb").read()
    np.save(case["path"] + ".changed.npy", zfpy.decompress_numpy(stream))
`,
    changed,
  );
  for (const [at, { path }] of changed.entries()) {
    const { data, shape } = readNpy(`${path}.changed.npy`);
    expect(arrays[at].toArray()).toMatchObject({ data, shape });
    expect(data).not.toEqual(readNpy(`${path}.npy`).data);
  }
});
