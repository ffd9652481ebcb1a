import { CodecError } from "@scicodecs/core";
import { describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import { zfpCodec } from "../src/index.js";
import { accuracy, stored, wave, zfpEntry } from "./zarr-support.js";

const CRC32C = { name: "crc32c" };

/** Every damaged form of the array's one chunk must be refused, or read as before. */
async function expectNoWrongValues({ store, array, keys: [key], chunks: [chunk] }, damage) {
  const { data } = await zarr.get(array);
  let refused = 0;
  for (let at = 0; at < chunk.length; at++) {
    store.set(key, damage(chunk, at));
    const outcome = await zarr.get(array).catch((error) => error.cause);
    if (outcome instanceof CodecError) {
      expect(outcome.code, `byte ${at}`).toBe("corrupt_data");
      refused++;
    } else expect(outcome.data, `byte ${at}`).toEqual(data);
  }
  expect(refused).toBeGreaterThan(chunk.length / 2);
}

const truncate = (chunk, at) => chunk.subarray(0, at);
const change = (chunk, at) => chunk.with(at, chunk[at] ^ (1 << (at % 8)));

describe.each([[[13]], [[3, 4]], [[6, 7]], [[3, 5, 6]]])("a chunk of shape %j", (shape) => {
  const padded = { fillValue: NaN, chunkShape: shape.map((extent) => extent + 1) };

  test.each([
    zfpCodec(),
    accuracy(0.01),
    zfpEntry({ mode: "fixed_rate", rate: 12 }),
    zfpEntry({ mode: "fixed_precision", precision: 16, write_header: true }),
    zfpEntry({ tolerance: 0.01 }, "numcodecs.zfpy"),
    zfpEntry({ mode: 3, level: 16, header: false }, "imagecodecs_zfp"),
    accuracy(0.01, "zfp-masked"),
  ])("survives every truncation under %j", async (codec) => {
    await expectNoWrongValues(await stored(wave(shape), [codec]), truncate);
    await expectNoWrongValues(await stored(wave(shape), [codec], padded), truncate);
  });

  test.each([[[accuracy(0.01), CRC32C]], [[accuracy(0.01, "zfp-masked")]]])(
    "survives every changed byte under %j",
    async (codecs) => {
      await expectNoWrongValues(await stored(wave(shape), codecs, padded), change);
    },
  );
});
