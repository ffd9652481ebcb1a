import { fixturePath, readNpy, sha256 } from "@scicodecs/testing";
import { expect, test } from "vitest";
import { pluginChunks } from "../../lz4/test/samples.js";
import { field, run, saveNpy, succeed, useFolders } from "./command.js";

const newFolder = useFolders();

test.each([
  ["lz4", "h5", "lz4"],
  ["lz4", "zarr", "lz4 + crc32c"],
  ["zstd --level 7", "h5", "zstd (level 7)"],
  ["bitshuffle", "h5", "bitshuffle (cname lz4)"],
  ["bitshuffle --compressor zstd --level 5", "h5", "bitshuffle (cname zstd, level 5)"],
  ["bitshuffle", "zarr", "bitshuffle (blocksize 0) + lz4"],
  ["blosc", "h5", "blosc (cname lz4, level 5, shuffle)"],
  ["blosc --compressor zstd", "zarr", "blosc (cname zstd, level 5, shuffle)"],
])("convert --codec %s to .%s is exact, and info names it", async (flags, suffix, shown) => {
  const at = newFolder();
  const array = field([3, 21, 31]);
  const packed = at(`packed.${suffix}`);
  await succeed("convert", saveNpy(at("in.npy"), array), packed, "--codec", ...flags.split(" "));
  expect((await succeed("info", packed)).out).toContain(shown);
  await succeed("convert", packed, at("out.npy"));
  expect(readNpy(at("out.npy")).data).toEqual(array.data);
});

test("hdf5plugin's files are described and read", async () => {
  const at = newFolder();
  const file = fixturePath("filters", "readable.h5");
  const { out } = await succeed("info", file);
  expect(out).toContain("blosc (cname snappy, level 9, shuffle bitshuffle)");
  expect(out).toContain("zstd (level -5)");
  const [{ name, sha256: expected }] = pluginChunks("blosc-snappy");
  await succeed("convert", file, at("out.npy"), "--dataset", name);
  expect(sha256(readNpy(at("out.npy")).data)).toBe(expected);
});

test.each(["SZ3", "SPERR", "JETRAW", "Blosc2", "bzip2", "LZF"])("%s is named", async (name) => {
  const file = fixturePath("filters", "lacking.h5");
  const { status, err } = await run("convert", file, newFolder()("out.npy"), "--dataset", name);
  expect(status).not.toBe(0);
  expect(err).toContain(`${name} (HDF5 filter`);
});

test("try offers each of them", async () => {
  const { out } = await succeed("try", saveNpy(newFolder()("in.npy"), field([40, 40])));
  for (const name of ["lz4", "zstd", "bitshuffle", "blosc"]) {
    expect(out).toMatch(new RegExp(`--codec ${name} +\\d+\\.\\d\\d`));
  }
});
