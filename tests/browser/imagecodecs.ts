import { fixturePath, readNpy, sha256 } from "@scicodecs/testing";
import { expect, test } from "vitest";

// The two LERC arrays come inside Zstandard and Deflate.
const STORES = ["aec-v3", "szip-v2", "floatpred-v3", "jpegls-v2", "lerc-v2", "lerc-bands-v2"];
const digestOf = (name) => sha256(readNpy(fixturePath("imagecodecs", `${name}.npy`)).data);

export function testImagecodecs(tab) {
  test.each([0, 1])("imagecodecs' arrays are read on %i workers", async (workers) => {
    const paths = STORES.map((name) => `/fixtures/imagecodecs/${name}.zarr`);
    expect(await tab.run("readZarr", paths, { workers })).toEqual(STORES.map(digestOf));
  });

  test("FciDecomp is read, and JPEG-LS is written and survives damage", async () => {
    const read = await tab.run("readHdf5", "/fixtures/imagecodecs/fcidecomp.h5", ["data"]);
    expect(read).toEqual([digestOf("fcidecomp")]);
    expect(await tab.run("recoverJpegls")).toEqual({ codes: ["corrupt_data"], exact: true });
  });
}
