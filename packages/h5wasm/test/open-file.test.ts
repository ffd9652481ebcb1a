import { failureOf, readBytes, rejectionOf, sha256 } from "@scicodecs/testing";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { openFile } from "../src/index.js";
import { BlockCache } from "../src/lazy/block-cache.js";
import { BUILDS, freshH5wasm, NEWEST } from "./fresh.js";
import { FIXTURE, walk } from "./samples.js";

function sourceOf(bytes) {
  const source = {
    size: bytes.length,
    requests: [],
    read(start, end) {
      if (source.requests.length >= source.failFrom) throw new Error("the disk is gone");
      source.requests.push([start, end]);
      return bytes.subarray(start, end);
    },
  };
  return source;
}

test("the cache returns the file's bytes, whatever its size", () => {
  const bytes = walk(Uint8Array, 1000);
  const reads = fc.array(fc.tuple(fc.nat(1100), fc.nat(600)));
  const sizes = [fc.integer({ min: 1, max: 100 }), fc.integer({ min: 1, max: 20 })];
  const property = fc.property(reads, ...sizes, (parts, blockBytes, blocks) => {
    const cache = new BlockCache(sourceOf(bytes), blockBytes, blocks * blockBytes);
    for (const [position, length] of parts) {
      const target = new Uint8Array(length);
      const count = cache.read(target, position);
      expect(sha256(target.subarray(0, count))).toBe(
        sha256(bytes.subarray(position, position + length)),
      );
    }
  });
  fc.assert(property, { seed: 1 });
});

test("the cache joins requests, and drops the block that was used longest ago", () => {
  const source = sourceOf(new Uint8Array(1000));
  const cache = new BlockCache(source, 10, 80);
  const read = (start, end) => cache.read(new Uint8Array(end - start), start);
  read(5, 75);
  expect(source.requests.splice(0).flat()).toEqual([0, 20, 20, 40, 40, 60, 60, 80]);
  for (const start of [0, 500, 0, 20, 10]) read(start, start + 1);
  expect(source.requests.flat()).toEqual([500, 510, 10, 20]);
});

describe.each(BUILDS.filter((build) => build.endsWith("esm")))("on %s", (build) => {
  const small = { blockBytes: 256, cacheBytes: 1024 };

  test("only part of a file is read, and closing it leaves nothing", async () => {
    const { h5wasm, module } = await freshH5wasm(build);
    const before = module.FS.readdir("/");
    const source = sourceOf(readBytes(FIXTURE));
    const file = await openFile(h5wasm, source, small);
    const dataset = file.get("readable/tolerance");
    expect(sha256(dataset.value)).toBe(dataset.attrs.sha256.value);
    const bytesRead = source.requests.reduce((sum, [start, end]) => sum + end - start, 0);
    expect(bytesRead).toBeLessThan(source.size / 4);
    expect(file.close()).toBe(0);
    expect(module.FS.readdir("/")).toEqual(before);
  });

  test("a failure at any read throws, and the same call then works", async () => {
    // h5wasm also logs a failure to read metadata.
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const { h5wasm } = await freshH5wasm(build);
    const visit = (file) => [
      file.keys(),
      file.get("others").attrs.note.value,
      file.get("readable/rate").filters,
      file.get("readable/rate").value,
    ];
    const whole = sourceOf(readBytes(FIXTURE));
    const expected = visit(await openFile(h5wasm, whole, small));
    let failures = 0;
    for (let failFrom = 0; failFrom < whole.requests.length; failFrom++) {
      const source = Object.assign(sourceOf(readBytes(FIXTURE)), { failFrom });
      const file = await openFile(h5wasm, source, small).catch((error) => error);
      const error = file instanceof Error ? file : failureOf(() => visit(file));
      expect(error.message).toContain("could not be read: the disk is gone");
      if (file instanceof Error) continue;
      failures++;
      source.failFrom = undefined;
      expect(visit(file)).toEqual(expected);
      file.close();
    }
    expect(failures).toBeGreaterThan(10);
  });

  test("what is not a whole HDF5 file is refused", async () => {
    const { h5wasm, module } = await freshH5wasm(build);
    const before = module.FS.readdir("/");
    for (const [source, message] of [
      [sourceOf(new Uint8Array(5000)), /signature not found/],
      [sourceOf(readBytes(FIXTURE).subarray(0, 5000)), /truncated file/],
      [{ size: 5000, read: () => new Uint8Array(3) }, /gave 3 bytes/],
    ]) {
      const error = await rejectionOf(openFile(h5wasm, source));
      expect(error.message).toMatch(message);
      expect(error.code).toBe("corrupt_data");
    }
    expect(module.FS.readdir("/")).toEqual(before);
  });
});

test("a source that cannot work here says what would", async () => {
  const [disk, memory] = [await freshH5wasm(NEWEST), await freshH5wasm("h5wasm/dist/esm")];
  for (const [{ h5wasm }, source, options, message] of [
    [disk, "a.h5", {}, /use new h5wasm.File\(path\)/],
    [memory, new Blob([]), {}, /only in a browser's worker/],
    [memory, new Uint8Array(4), {}, /the source must be/],
    [memory, "a.h5", { cacheBytes: 5 }, /cacheBytes must be/],
  ]) {
    expect((await rejectionOf(openFile(h5wasm, source, options))).message).toMatch(message);
  }
});
