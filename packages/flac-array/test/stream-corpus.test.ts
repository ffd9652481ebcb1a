import { corpusEntries, corpusPath, hasCorpus, readBytes, sha256 } from "@scicodecs/testing";
import { describe, expect, test } from "vitest";
import { decodeFlac } from "../src/stream/index.js";

describe.skipIf(!hasCorpus)("the FLAC conformance files", () => {
  test("decode to their expected values", () => {
    const files = corpusEntries("interop/flac/").filter(({ path }) => path.endsWith(".flac"));
    expect(files.length).toBeGreaterThanOrEqual(13);
    for (const { path, shape, expected, codec } of files) {
      const decoded = decodeFlac(readBytes(corpusPath(path)));
      expect(decoded.shape, path).toEqual(shape);
      expect(decoded.bitDepth, path).toBe(codec.bits_per_sample);
      expect(decoded.sampleRate, path).toBe(codec.sample_rate);
      expect(sha256(decoded.data), path).toBe(expected.sha256);
    }
  });
});
