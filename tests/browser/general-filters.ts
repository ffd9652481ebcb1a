import { fixturePath, readNpy, sha256 } from "@scicodecs/testing";
import { expect, test } from "vitest";
import { pluginChunks } from "../../packages/lz4/test/samples.js";

export function testGeneralFilters(tab) {
  test("LZ4, Zstandard, Bitshuffle and each of Blosc's compressors are read", async () => {
    const chunks = pluginChunks().filter(({ name }) => !name.endsWith("strings"));
    const names = chunks.map(({ name }) => name);
    const digests = await tab.run("readHdf5", "/fixtures/filters/readable.h5", names);
    expect(digests).toEqual(chunks.map((chunk) => chunk.sha256));
  });

  test.each([0, 1])("Bitshuffle and LZ4 are read from Zarr on %i workers", async (workers) => {
    const digests = await tab.run("readZarr", ["/fixtures/filters/shuffled-v2.zarr"], { workers });
    expect(digests).toEqual([sha256(readNpy(fixturePath("filters", "shuffled-v2.npy")).data)]);
  });
}
