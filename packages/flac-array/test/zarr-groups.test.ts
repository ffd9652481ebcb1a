import { fixturePath, rejectionOf, scratchFolder, seededRandom, sha256 } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { afterAll, describe, expect, test, vi } from "vitest";
import * as zarr from "zarrita";
import { FlacArray, isFlacArrayGroup, openFlacArray, writeFlacArray } from "../src/index.js";
import { expectReference } from "./reference-groups.js";
import { arrayOf, keeping, signal } from "./samples.js";

const [folder, remove] = scratchFolder();
afterAll(remove);

const floats = FlacArray.from(signal("float64", [2, 3, 50]), { quanta: 0.01 });
const integers = FlacArray.from(signal("int32", [2, 50]));
const textOf = (store, key) => new TextDecoder().decode(store.get(key));
const edit = (store, key, from, to) =>
  store.set(key, new TextEncoder().encode(textOf(store, key).replace(from, to)));
const failing = (code, message) => ({ code, message: expect.stringContaining(message) });

async function written(flac) {
  const store = new Map();
  await writeFlacArray(store, flac);
  return store;
}

test.each([
  ["1", "v3", "int32"],
  ["1", "v3", "single"],
  ["1", "v2", "int64"],
  ["1", "v2", "float32"],
  ["0", "v2", "int64"],
  ["0", "v2", "float32"],
])("reads Python's format %s in Zarr %s: %s", async (format, version, name) => {
  const store = new FileSystemStore(fixturePath("flacarray", `format${format}-${version}.zarr`));
  const group = await zarr.open(zarr.root(store).resolve(name), { kind: "group" });
  expect(isFlacArrayGroup(group)).toBe(true);
  await expectReference(await openFlacArray(group), format, name);
});

describe("writing", () => {
  test("leaves the text of the user's attributes, and their children", async () => {
    const attributes = '"id": 9007199254740993, "gain": 1.0, "gap": NaN, "a\\"},": [{"b": "]"}]';
    const store = new Map([["/notes/zarr.json", Uint8Array.of(1)]]);
    await zarr.create(store, {});
    edit(store, "/zarr.json", "{}", `{${attributes}}, "consolidated_metadata": {"metadata": {}}`);
    await writeFlacArray(store, floats);
    await writeFlacArray(store, integers, { overwrite: true });
    const text = textOf(store, "/zarr.json").replace(/\s+/g, " ");
    expect(text).toContain(attributes);
    expect(text).not.toContain("consolidated_metadata");
    expect(store.get("/notes/zarr.json")).toEqual(Uint8Array.of(1));
    expect(await (await openFlacArray(store)).read()).toEqual(integers.toArray());
  });

  test("leaves nothing of the array that it replaces", async () => {
    const store = await written(floats);
    await writeFlacArray(store, integers, { overwrite: true });
    expect(store).toEqual(await written(integers));
    const disk = new FileSystemStore(folder);
    for (const flac of [floats, integers, floats])
      await writeFlacArray(disk, flac, { overwrite: true });
    expect((await (await openFlacArray(disk)).load()).equals(floats)).toBe(true);
  });

  test("gives the old array, the new one or an error, wherever it is cut off", async () => {
    const outcomes = new Set();
    for (let allowed = 0; !outcomes.has("int32"); allowed++) {
      const map = await written(floats);
      let left = allowed;
      const limited = (method) => (key, bytes) =>
        left-- > 0 ? map[method](key, bytes) : Promise.reject(new Error("full"));
      const store = { get: (key) => map.get(key), set: limited("set"), delete: limited("delete") };
      await writeFlacArray(store, integers, { overwrite: true }).catch(() => {});
      const stored = await openFlacArray(map).catch((error) => error);
      outcomes.add(stored.code ?? stored.dataType);
      if (!stored.code)
        expect(await stored.read()).toEqual((allowed ? integers : floats).toArray());
    }
    expect([...outcomes]).toEqual(["float64", "corrupt_data", "int32"]);
  });

  test("refuses, with nothing changed, where it cannot do it right", async () => {
    const map = await written(floats);
    const noDelete = { get: (key) => map.get(key), set: (key, bytes) => map.set(key, bytes) };
    for (const [group, message] of [
      [noDelete, "no delete method"],
      [{ get: noDelete.get }, "written to"],
      [zarr.root(map).resolve("compressed"), "is an array"],
      [new Map([["/.zgroup", Uint8Array.of(1)]]), "Zarr v2"],
    ]) {
      const error = await rejectionOf(writeFlacArray(group, integers, { overwrite: true }));
      expect(error).toMatchObject(failing("invalid_config", message));
    }
    expect(map).toEqual(await written(floats));
  });
});

describe("damaged metadata", () => {
  test.each([
    ["/zarr.json", 'version": "1"', 'version": "2"', "unsupported_version", 'format "2"'],
    ["/zarr.json", /}$/, "", "corrupt_data", "not a JSON object"],
    ["/zarr.json", 'channels": "2"', 'channels": "1"', "corrupt_data", "stream_gains has type"],
    ["/stream_bytes/zarr.json", "{", "", "corrupt_data", "stream_bytes cannot be read"],
    [
      "/stream_bytes/zarr.json",
      /"chunk_grid"/,
      '"grid"',
      "corrupt_data",
      "stream_bytes cannot be read",
    ],
    ["/stream_starts/zarr.json", ": 50", ": 49", "corrupt_data", "stream [0, 0]: "],
    ["/stream_starts/zarr.json", ": 50", ": 51", "corrupt_data", "stream [0, 0]: "],
    ["/stream_starts/zarr.json", ": 50", ": 1e12", "corrupt_data", "cannot hold 1000000000000"],
    ["/compressed/zarr.json", '"bytes"', '"exotic"', "unsupported_data", "exotic"],
  ])("%s with %s as %s", async (key, from, to, code, message) => {
    const store = await written(floats);
    edit(store, key, from, to);
    const error = await rejectionOf(openFlacArray(store).then((stored) => stored.read()));
    expect(error).toMatchObject(failing(code, message));
  });

  test.each(["stream_starts", "stream_bytes", "stream_offsets", "stream_gains", "compressed"])(
    "%s missing or cut short",
    async (name) => {
      const store = await written(floats);
      const key = [...store.keys()].find((key) => key.startsWith(`/${name}/c`));
      store.set(key, store.get(key).slice(0, 8));
      expect(await rejectionOf((await openFlacArray(store)).read())).toMatchObject(
        failing("corrupt_data", name),
      );
      store.delete(`/${name}/zarr.json`);
      expect(await rejectionOf(openFlacArray(store))).toMatchObject(
        failing("corrupt_data", `${name} is missing`),
      );
    },
  );
});

describe("reading", async () => {
  const flac = FlacArray.from(signal("float32", [1000, 2000]), { quanta: 1e-4, level: 0 });
  const map = await written(flac);
  const keep = keeping(1000, [5, 6, 990]);

  /** Lists the length of each fetch of `compressed`'s chunks. */
  function watched(source, getRange?) {
    const fetched = [];
    const note = (key, bytes) => {
      if (key.startsWith("/compressed/c")) fetched.push(bytes.length);
      return bytes;
    };
    const ranged = getRange && {
      getRange: async (key, range) => note(key, getRange(source.get(key), range)),
    };
    return { fetched, get: async (key) => note(key, source.get(key)), ...ranged };
  }
  const cut = (bytes, { offset, length }) => bytes.subarray(offset, offset + length);

  test("fetches only the bytes of the kept streams", async () => {
    const store = watched(map, cut);
    const stored = await openFlacArray(store);
    expect(store.fetched).toEqual([]);
    expect(await stored.read({ keep })).toEqual(flac.toArray({ keep }));
    const { byteLengths } = flac.streamTable;
    expect(store.fetched).toEqual([byteLengths[5] + byteLengths[6], byteLengths[990]]);
  });

  const ignoringRanges = () => {
    throw new Error("the server ignored the Range header");
  };
  test.each([undefined, ignoringRanges])(
    "fetches only their chunks without ranges",
    async (getRange) => {
      const store = watched(map, getRange);
      expect(await (await openFlacArray(store)).read({ keep })).toEqual(flac.toArray({ keep }));
      expect([store.fetched.length, map.has("/compressed/c.3")]).toEqual([2, true]);
    },
  );

  test.each([
    ["a steady", () => 1, 0.08],
    ["a growing", (i) => 2 ** (i / 1e5), 0.7],
  ])("fetches a part of %s long stream for a sample range", async (_, amplitude, share) => {
    const random = seededRandom(1);
    const source = arrayOf("int32", [2_000_000], (i) => 1000 * amplitude(i) * random());
    const long = FlacArray.from(source, { level: 0 });
    const store = watched(await written(long), cut);
    const stored = await openFlacArray(store);
    for (const start of [0, 777_777, 1_980_000]) {
      store.fetched.length = 0;
      const { data } = await stored.read({ samples: [start, start + 20_000] });
      expect(sha256(data)).toBe(sha256(source.data.subarray(start, start + 20_000)));
      expect(store.fetched.reduce((a, b) => a + b) / long.byteLength).toBeLessThan(share);
    }
  });

  test("uses the zarrita that it is handed", async () => {
    const v3 = vi.fn(zarr.open.v3);
    const zarrita = { ...zarr, open: Object.assign(() => {}, { v3 }) };
    expect((await openFlacArray(map, { zarrita })).shape).toEqual(flac.shape);
    expect(v3).toHaveBeenCalled();
    expect((await rejectionOf(openFlacArray(map, { zarrita: {} }))).code).toBe("invalid_config");
  });

  test("lets a store's own failure through", async () => {
    const failure = new TypeError("fetch failed");
    const get = async (key) =>
      key.includes("stream_gains") ? Promise.reject(failure) : map.get(key);
    await expect(openFlacArray({ get })).rejects.toBe(failure);
  });

  test("stops at an abort", async () => {
    const controller = new AbortController();
    const store = watched(map, (bytes, range) => {
      controller.abort("enough");
      return cut(bytes, range);
    });
    await expect(
      (await openFlacArray(store)).read({ keep, signal: controller.signal }),
    ).rejects.toBe("enough");
  });
});
