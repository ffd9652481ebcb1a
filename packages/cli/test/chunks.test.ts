import { countValues } from "@scicodecs/containers";
import { expect, test } from "vitest";
import { codecNamed } from "../src/convert/choice.js";
import { defaultChunks } from "../src/convert/chunks.js";
import { rereading, tileShape } from "../src/work/tiles.js";

const array = (shape, chunks) => ({ shape, chunks, dataType: "float32", codecs: [] });

test.each([
  ["zfp", [1024, 1024, 1024], undefined, [64, 64, 64]],
  ["zfp", [2, 131072], undefined, [1, 131072]],
  ["zfpy", [2, 131072], undefined, [2, 131072]],
  ["zfp", [8760, 721, 1440], [1, 721, 1440], [4, 244, 240]],
  ["zfp", [9, 9, 9, 9, 9], undefined, [1, 9, 9, 9, 9]],
  ["flac-array", [1000, 1_000_000], undefined, [4, 62500]],
  ["gzip", [1024, 1024, 1024], undefined, [1, 256, 1024]],
])("%s cuts %j, chunked as %j, into %j", (codec, shape, given, expected) => {
  expect(defaultChunks(array(shape, given), codecNamed(codec))).toEqual(expected);
});

test("a tile is whole output chunks, covers the input's, and stays small", () => {
  const source = array([8760, 721, 1440], [1, 721, 1440]);
  const tile = tileShape(source, [4, 244, 240], 2);
  expect([tile, rereading(source, tile)]).toEqual([[4, 732, 1440], 1]);
  const awkward = tileShape(source, [512, 16, 16], 8);
  expect(4 * countValues(awkward)).toBeLessThanOrEqual(5 * 2 ** 20);
  expect(rereading(source, awkward)).toBeGreaterThan(100);
});
