import {
  corpusEntries,
  corpusPath,
  failureOf,
  fixturePath,
  hasCorpus,
  readNpy,
  sha256,
} from "@scicodecs/testing";
import { fciDecompFilter, installFilters } from "scicodecs/h5wasm";
import { expect, test } from "vitest";
import { bareH5wasm } from "../../h5wasm/test/fresh.js";
import { filter } from "../src/hdf5/filter.js";
import { image } from "./images.js";

const { h5wasm, open, create, finish } = await bareH5wasm();
await installFilters(h5wasm, { filters: ["fcidecomp"] });

test("hdf5plugin's file is read", () => {
  const { value } = open(fixturePath("imagecodecs", "fcidecomp.h5")).get("data");
  expect(value).toEqual(readNpy(fixturePath("imagecodecs", "fcidecomp.npy")).data);
});

test.skipIf(!hasCorpus)("EUMETSAT's sample is read", () => {
  const [{ path, datasets }] = corpusEntries("interop/hdf5-other/hdf5plugin_fcidecomp.h5");
  const file = open(corpusPath(path));
  expect(sha256(file.get(datasets[0].dataset).value)).toBe(datasets[0].expected.sha256);
  // The corpus gives no values for this one. The checksum is of what hdf5plugin reads.
  expect(sha256(file.get("pixel_quality").value)).toBe(
    "86b70d4a623bee7d9c52a138f8e132c9b857fa4d2a61ebb578f2a122a07cea8a",
  );
});

test("a dataset is written with the reference's parameters, noise and edge chunks included", () => {
  const { data, shape } = image([300, 250], 16, 1);
  const file = create();
  file.create_dataset({ name: "x", data, shape, chunks: [256, 200], ...fciDecompFilter() });
  const dataset = open(finish(file)).get("x");
  expect(dataset.filters[0].cd_values).toEqual([2, 1, 256, 200, 16, 1, 0, 0, 0, 0, 0, 0, 0]);
  expect(sha256(dataset.value)).toBe(sha256(data));
});

test.each([
  [new Float32Array(32), [4, 8], /not float32/],
  [new Uint8Array(32), [32], /not \[32\]/],
  [new Uint8Array(32), [8, 2, 2], /not \[8, 2, 2\]/],
])("a dataset that it cannot hold is refused (%#)", (data, shape, message) => {
  const dataset = { name: "x", data, shape, chunks: shape, ...fciDecompFilter() };
  expect(failureOf(() => create().create_dataset(dataset)).message).toMatch(message);
});

test("a stream of another size than its chunk is refused", () => {
  const chunk = { shape: [4, 8], dataType: "uint8", elementSize: 1, byteLength: 32 };
  const stream = filter.encode(new Uint8Array(32), [], chunk);
  const failure = failureOf(() => filter.decode(stream, [], { ...chunk, byteLength: 40 }));
  expect(failure.message).toContain("holds 32 bytes, but the chunk has 40");
});
