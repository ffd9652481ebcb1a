import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { largestError } from "@scicodecs/testing";
import { expect, test } from "vitest";
import { freshH5wasm } from "../../packages/h5wasm/test/fresh.js";
import { damagedFixture, FIXTURE } from "../../packages/h5wasm/test/samples.js";
import { ripples } from "./site/values.js";

export const FIXTURE_URL = "/fixtures/hdf5/hdf5plugin.h5";

const instance = await freshH5wasm();
const datasets = [...instance.open(FIXTURE).get("readable").values()];
export const PATHS = datasets.map(({ path }) => path);
/** Of the values that h5py reads. */
export const DIGESTS = datasets.map(({ attrs }) => attrs.sha256.value);

export function testHdf5({ root }, tab) {
  test("HDF5 that hdf5plugin wrote is read over HTTP", async () => {
    expect(await tab.run("readHdf5", FIXTURE_URL, PATHS)).toEqual(DIGESTS);
  });

  test("HDF5 is written with both filters, and read in Node", async () => {
    const url = `${tab.folder}/written.h5`;
    expect(await tab.run("writeHdf5", url)).toBeUndefined();
    const file = instance.open(join(root, url));
    for (const name of ["zfp", "flac"]) {
      const error = largestError(ripples(Float32Array, 1500), file.get(name).value);
      expect(error).toBeGreaterThan(0);
      expect(error).toBeLessThanOrEqual(0.125);
    }
  });

  test("a damaged chunk and a refused value throw", async () => {
    const [url, path] = [`${tab.folder}/damaged.h5`, "/readable/tolerance"];
    mkdirSync(join(root, tab.folder), { recursive: true });
    writeFileSync(
      join(root, url),
      damagedFixture(instance, path, 1, (bytes) => bytes.fill(0)),
    );
    expect(await tab.run("readHdf5", url, [path])).toEqual({
      thrown: "CodecError",
      code: "corrupt_data",
      message: expect.stringContaining(`dataset ${path}, chunk at [0, 8]`),
    });
    expect(await tab.run("writeHdf5", url, true)).toEqual({
      thrown: "CodecError",
      code: "unsupported_data",
      message: expect.stringContaining("dataset /zfp, chunk at [0, 16]: the value NaN"),
    });
  });

  if (tab.place !== "page") return;
  test("openFile asks for a worker", async () => {
    const { message } = await tab.run("readInParts", FIXTURE_URL, PATHS);
    expect(message).toContain("only in a browser's worker");
  });
}
