import { readdirSync } from "node:fs";
import { basename, extname } from "node:path";
import { bytesOf, contiguousStride, contiguousValues } from "@scicodecs/core/internal";
import { fixturePath, readBytes, readNpy } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import h5wasm from "h5wasm/node";
import { FlacArray, register, zfp } from "scicodecs";
import { installFilters, openFlacArray as openHdf5Group } from "scicodecs/h5wasm";
import { openFlacArray as openZarrGroup } from "scicodecs/zarr";
import { expect, test } from "vitest";
import * as zarr from "zarrita";

register(zarr.registry);

const readers = {
  ".zfp": (path) => zfp.decompress(readBytes(path)),
  ".bin": (path) => FlacArray.fromBytes(readBytes(path)).toArray(),
  async ".zarr"(path) {
    const node = await zarr.open(new FileSystemStore(path));
    return node.kind === "array" ? zarr.get(node) : (await openZarrGroup(node)).read();
  },
  async ".h5"(path) {
    await installFilters(h5wasm);
    const file = new h5wasm.File(path, "r");
    try {
      const node = file.get("data");
      if (node instanceof h5wasm.Group) return openHdf5Group(node).read();
      return { data: node.value, shape: node.shape, stride: contiguousStride(node.shape) };
    } finally {
      file.close();
    }
  },
};

const files = readdirSync(fixturePath("frozen"))
  .filter((release) => release !== "README.md")
  .flatMap((release) => readdirSync(fixturePath("frozen", release)).map((name) => [release, name]))
  .filter(([, name]) => extname(name) !== ".npy");

test("no file of the first release is lost", () => {
  expect(files.filter(([release]) => release === "0.1.0")).toHaveLength(34);
});

test.each(files)("%s/%s keeps its values, bit for bit", async (release, name) => {
  const kind = extname(name);
  const expected = readNpy(fixturePath("frozen", release, `${basename(name, kind)}.npy`));
  const array = await readers[kind](fixturePath("frozen", release, name));
  expect(array.shape).toEqual(expected.shape);
  expect(array.data).toBeInstanceOf(expected.data.constructor);
  expect(bytesOf(contiguousValues(array))).toEqual(bytesOf(expected.data));
});
