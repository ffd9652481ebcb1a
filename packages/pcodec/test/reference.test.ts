import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { bytesOf, contiguousStride, copyArray, subArray } from "@scicodecs/core/internal";
import { corpusEntries, corpusPath, hasCorpus, readBytes, sha256 } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import { register } from "../src/index.js";
import { decode, firstChunk, fixtures } from "./support.js";

register(zarr.registry);

test.each(fixtures())("$name decodes to what pcodec was given", ({ bytes, ...expected }) => {
  const { data, dataType, bytesRead } = decode(bytes);
  expect([dataType, sha256(data)]).toEqual([expected.dataType, expected.sha256]);
  expect(bytesRead).toBe(bytes.length);
});

test("the fixtures cover every version, mode and delta", () => {
  const streams = fixtures().map(({ bytes }) => ({ standalone: bytes[4], ...firstChunk(bytes) }));
  const seen = (feature) => [...new Set(streams.map(feature))].sort();
  expect(seen(({ standalone }) => standalone)).toEqual([0, 1, 2, 3]);
  expect(seen(({ major }) => major)).toEqual([0, 1, 2, 3, 4]);
  expect(seen(({ mode }) => mode.name)).toEqual([
    "classic",
    "dict",
    "floatMult",
    "floatQuant",
    "intMult",
  ]);
  expect(seen(({ delta }) => delta.name)).toEqual(["consecutive", "conv1", "lookback", "none"]);
  expect(seen(({ dataType }) => dataType)).toHaveLength(11);
});

/** The bytes of a two-axis array whose type zarrita cannot hold, put together chunk by chunk. */
function readByChunks(folder) {
  const { shape, chunk_grid } = JSON.parse(readFileSync(join(folder, "zarr.json"), "utf8"));
  const [rows, columns] = chunk_grid.configuration.chunk_shape;
  let whole = null;
  for (const row of readdirSync(join(folder, "c"))) {
    for (const column of readdirSync(join(folder, "c", row))) {
      const data = bytesOf(decode(readBytes(join(folder, "c", row, column))).data);
      const box = [rows, columns, data.length / rows / columns];
      const stride = contiguousStride([...shape, box[2]]);
      whole ??= { data: new Uint8Array(shape[0] * stride[0]), shape, stride };
      const target = subArray(whole, [rows * Number(row), columns * Number(column), 0], box);
      copyArray(target, { data, shape: box, stride: contiguousStride(box) });
    }
  }
  return whole.data;
}

describe.skipIf(!hasCorpus)("other people's arrays", () => {
  test.each(corpusEntries("interop/zarr-pcodec"))("$path", async ({ path, expected }) => {
    const lacking = "Float16Array" in globalThis ? /complex|time/ : /complex|time|float16/;
    const folder = corpusPath(path);
    const data = lacking.test(path)
      ? readByChunks(folder)
      : (await zarr.get(await zarr.open(new FileSystemStore(folder), { kind: "array" }))).data;
    expect(sha256(data)).toBe(expected.sha256);
  });
});
