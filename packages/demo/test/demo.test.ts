import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatNpy } from "@scicodecs/npy";
import { smoothField, timestreams } from "@scicodecs/samples";
import {
  corpusEntries,
  corpusPath,
  hasCorpus,
  repositoryPath,
  scratchFolder,
} from "@scicodecs/testing";
import { afterAll, expect, test } from "vitest";

const [folder, remove] = scratchFolder();
afterAll(remove);

/** Runs the demo on the built bundle, as `npm start` does from the scratch folder. */
function demo(files, nodeFlags = []) {
  const script = repositoryPath("packages/demo/src/main.ts");
  const run = spawnSync(process.execPath, [...nodeFlags, "--import", "tsx", script, ...files], {
    cwd: repositoryPath(),
    encoding: "utf8",
    env: {
      ...process.env,
      TSX_TSCONFIG_PATH: repositoryPath("packages/tooling/tsconfig.bundle.json"),
      INIT_CWD: folder,
      TMPDIR: folder,
    },
  });
  const pattern =
    /^(\S+): .*\n.*"name":"(.*?)".*\n +ratio +(\S+)\n.*error +(\S+) \(bound (\S+)\)/gm;
  const arrays = [...run.stdout.matchAll(pattern)].map(([, name, codec, ...figures]) => {
    const [ratio, error, bound] = figures.map(Number);
    return { name, codec, ratio, error, bound };
  });
  return { ...run, arrays };
}

function save(name, array) {
  writeFileSync(join(folder, `${name}.npy`), formatNpy(array));
  return `${name}.npy`;
}

test("writes a field and timestreams to a store on disk", () => {
  const { status, stdout, stderr, arrays } = demo([]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(arrays.map(({ codec }) => codec)).toEqual(["zfp", "flac-array"]);
  for (const { ratio, error, bound } of arrays) {
    expect(ratio).toBeGreaterThan(2);
    expect(error).toBeGreaterThan(0);
    expect(error).toBeLessThanOrEqual(bound);
  }
  const [, store] = /store is at (.*)/.exec(stdout);
  const metadata = JSON.parse(readFileSync(join(store, "field/zarr.json"), "utf8"));
  expect(metadata).toMatchObject({ data_type: "float32", fill_value: "NaN" });
});

test("chooses a codec by type, rank and missing values", () => {
  const withHoles = ({ data, shape }) => ({
    data: data.fill(NaN, 5, 90).fill(Infinity, 7, 8),
    shape,
  });
  const offset = smoothField("float32", [30, 30]).data.map((value) => value + 1e7);
  const cases = [
    ["zfp", smoothField("float64", [70, 9, 66])],
    ["zfp", smoothField("float32", [3, 25, 5, 26])],
    ["zfp", { data: offset, shape: [30, 30] }],
    ["zfp", { data: new Float32Array(12), shape: [3, 4] }],
    ["zfp-masked", withHoles(smoothField("float32", [600, 70]))],
    ["zfp-masked", { data: new Float64Array(12).fill(NaN), shape: [3, 4] }],
    ["flac-array", withHoles(timestreams("float64", [2, 70_001]))],
    ["flac-array", smoothField("float32", [2, 3, 4, 5, 6])],
    ["flac-array", { data: Float32Array.of(3.25), shape: [] }],
    ["flac-array", timestreams("int64", [70_001])],
    ["flac-array", { data: Uint8Array.of(0, 255, 7, 9), shape: [2, 2] }],
    ["flac-array", { data: BigUint64Array.of(0n, 2n ** 64n - 1n), shape: [2] }],
  ];
  const { status, stderr, arrays } = demo(cases.map(([, array], at) => save(`case${at}`, array)));
  expect([status, stderr]).toEqual([0, ""]);
  expect(arrays.map(({ codec }) => codec)).toEqual(cases.map(([codec]) => codec));
  expect(arrays.slice(-3).map(({ bound }) => bound)).toEqual([0, 0, 0]);
});

test("fails when a bound is broken", () => {
  const preload = new URL("./loosen-zfp.js", import.meta.url).href;
  const file = save("loose", smoothField("float32", [40, 40]));
  const { status, stderr } = demo([file], ["--import", preload]);
  expect([status, stderr]).toEqual([1, "loose came back outside its bound\n"]);
});

test("says what is wrong with a file that is no array", () => {
  writeFileSync(join(folder, "text.npy"), "these are only words");
  const { status, stderr } = demo(["text.npy"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^not a whole \.npy file.*\n$/)]);
});

test.skipIf(!hasCorpus)("compresses each real array within its bound", () => {
  const files = corpusEntries("real/").map(({ path }) => corpusPath(path));
  const { status, stderr, arrays } = demo(files);
  expect([status, stderr]).toEqual([0, ""]);
  expect(arrays.filter(({ ratio }) => ratio > 1)).toHaveLength(files.length);
});
