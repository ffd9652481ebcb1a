import { join } from "node:path";
import { fixturePath, largestError, readNpy, sha256 } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { FlacArray, register, zfp } from "scicodecs";
import { expect, test } from "vitest";
import * as zarr from "zarrita";
import { ripples } from "./site/values.js";

register(zarr.registry);

const FOREIGN = ["zarrs_rate_3d", "zfpy_v3_sharded", "zfpy_v2_default", "imagecodecs_v3"];
const ACCURACY = { mode: "fixed_accuracy", tolerance: 0.125 };
const CODECS = [
  { name: "zfp", configuration: ACCURACY },
  { name: "zfp-masked", configuration: ACCURACY },
  { name: "flac-array", configuration: { format: "1", quanta: 0.25 } },
];

/** The pools' scripts that the server was asked for, without the hash that a bundler adds. */
function workerScripts(requests) {
  const names = requests.flatMap(({ path }) => /([\w-]+)\.worker\b/.exec(path)?.[1] ?? []);
  return [...new Set(names)].sort();
}

export function testZarr(session, tab) {
  const readsForeign = async (options) => {
    const paths = FOREIGN.map((name) => `/fixtures/zarr-zfp/${name}.zarr`);
    const expected = FOREIGN.map((name) => readNpy(fixturePath("zarr-zfp", `${name}.npy`)));
    expect(await tab.run("readZarr", paths, options)).toEqual(
      expected.map(({ data }) => sha256(data)),
    );
  };
  const writesEach = async (options) => {
    for (const codec of CODECS) {
      const path = `${tab.folder}/${codec.name}-${options.workers}.zarr`;
      const result = await tab.run("writeZarr", path, "float32", codec, options);
      const store = new FileSystemStore(join(session.root, path));
      expect(result).toHaveProperty("type", "Float32Array");
      const { data } = await zarr.get(await zarr.open(store, { kind: "array" }));
      expect(largestError(ripples(Float32Array, 1500), data)).toBe(result.error);
      expect(result.error).toBeLessThanOrEqual(0.125);
    }
  };

  test.each([
    [0, []],
    [2, ["flac-array", "zfp"]],
  ])("Zarr is read and written over HTTP on %i workers", async (workers, scripts) => {
    const requests = await session.requestsDuring(async () => {
      await readsForeign({ workers });
      await writesEach({ workers });
    });
    expect(workerScripts(requests)).toEqual(scripts);
  });

  test.each([0, 2])("float16 keeps its tolerance in Zarr on %i workers", async (workers) => {
    const path = `${tab.folder}/float16-${workers}.zarr`;
    const result = await tab.run("writeZarr", path, "float16", CODECS[0], { workers });
    expect(result).toHaveProperty("type", "Float16Array");
    expect(result.error).toBeGreaterThan(0);
    expect(result.error).toBeLessThanOrEqual(0.125);
  });
}

export function testArrays(session, tab) {
  test("every finite float16 survives reversible zfp", async () => {
    expect(await tab.run("roundTripFloat16")).toEqual({ count: 2 ** 16 - 2 ** 11, changed: 0 });
  });

  test("the parallel forms give what one thread gives in Node", async () => {
    const array = { data: ripples(Float32Array, 1200 * 1000), shape: [1200, 1000] };
    const stream = zfp.compress(array, { rate: 12 });
    const decoded = [zfp.decompress(stream), FlacArray.from(array, { quanta: 0.25 }).toArray()];
    const expected = [stream, ...decoded.map(({ data }) => data)].map(sha256);
    // More workers than any earlier test has started, so that each pool must load its script.
    const requests = await session.requestsDuring(async () => {
      expect(await tab.run("codeInParallel", array.shape, 3)).toEqual(expected);
    });
    expect(workerScripts(requests)).toEqual(["flac-array", "zfp"]);
  });
}
