import { readdirSync } from "node:fs";
import { contiguousValues } from "@scicodecs/core/internal";
import {
  corpusEntries,
  corpusPath,
  failureOf,
  fixturePath,
  hasCorpus,
  readBytes,
  readNpy,
  rejectionOf,
  sha256,
} from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import { describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import { zfp, zfpCodec } from "../src/index.js";
import { accuracy, reopened, stored, wave, zfpEntry } from "./zarr-support.js";

const fixture = (name) => fixturePath("zarr-zfp", name);
const read = async (path) =>
  contiguousValues(await zarr.get(await zarr.open(new FileSystemStore(path), { kind: "array" })));

describe("arrays that others wrote", () => {
  const names = readdirSync(fixture("")).filter((name) => name.endsWith(".zarr"));

  test.each(names)("%s", async (name) => {
    expect(await read(fixture(name))).toEqual(readNpy(fixture(name.replace(".zarr", ".npy"))).data);
  });

  describe.skipIf(!hasCorpus)("in the corpus", () => {
    test("every array of a type that zarrita has", async () => {
      const entries = corpusEntries("interop/zarr-zfp").filter(({ path }) => !/time/.test(path));
      expect(entries.length).toBeGreaterThanOrEqual(16);
      for (const { path, expected } of entries) {
        expect(sha256(await read(corpusPath(path))), path).toBe(expected.sha256);
      }
    });
  });
});

describe("writing", () => {
  const source = wave([5, 11]);

  test.each(["transposed", "squeezed", "reshaped", "rate_3d", "expert"])(
    "gives the bytes of zarrs: %s",
    async (name) => {
      const folder = fixture(`zarrs_${name}.zarr`);
      const metadata = JSON.parse(new TextDecoder().decode(readBytes(`${folder}/zarr.json`)));
      const { shape, data_type: type, codecs } = metadata;
      const input = wave(shape, type === "float64" ? Float64Array : Float32Array);
      input.data.set(Array.from(input.data, (_, i) => 100 * Math.sin(i / 7)));
      const { chunks } = await stored(input, codecs);
      expect(chunks).toEqual([readBytes(`${folder}/c${".0".repeat(shape.length)}`)]);
    },
  );

  test.each([
    [{}, {}],
    [{ mode: 4, tolerance: -1 }, {}],
    [{ mode: 5 }, {}],
    [{ tolerance: 0.1, rate: -1, compression_kwargs: {} }, { tolerance: 0.1 }],
    [{ mode: 2, rate: 9 }, { rate: 9 }],
    [{ mode: 3, precision: 12 }, { precision: 12 }],
  ])("numcodecs.zfpy %j is a stream with a header", async (configuration, mode) => {
    const { chunks } = await stored(source, [zfpEntry(configuration, "numcodecs.zfpy")]);
    expect(chunks).toEqual([zfp.compress(source, mode)]);
  });

  test.each(["numcodecs.zfpy", "imagecodecs_zfp"])(
    "%s refuses what Python would misread",
    async (name) => {
      const codecs = [zfpEntry({}, name)];
      const bigEndian = { name: "bytes", configuration: { endian: "big" } };
      expect((await rejectionOf(stored(wave([4], Int16Array), codecs))).message).toContain("int16");
      expect((await rejectionOf(stored(source, [bigEndian, ...codecs]))).message).toContain(
        "endian",
      );
    },
  );
});

describe("a `zfp` chunk with a header", () => {
  const source = wave([6, 7]);

  test.each([{}, { mode: "fixedrate", rate: 8 }])("is recognised under %j", async (changes) => {
    const { store, keys } = await stored(source, [accuracy(0.1)]);
    const bytes = zfp.compress(source, { rate: 8 });
    store.set(keys[0], bytes);
    const codecs = [zfpEntry({ ...accuracy(0.1).configuration, ...changes })];
    const { data } = await zarr.get(await reopened(store, { codecs }));
    expect(data).toEqual(zfp.decompress(bytes).data);
  });

  test("must agree with the array", async () => {
    const { store, keys, array } = await stored(source, [accuracy(0.1)]);
    for (const other of [wave([6, 8]), wave([6, 7], Float64Array)]) {
      store.set(keys[0], zfp.compress(other));
      expect((await rejectionOf(zarr.get(array))).message).toContain("header says");
    }
  });

  test("is not confused with blocks that happen to spell its magic", async () => {
    const expert = { minbits: 128, maxbits: 128, maxprec: 64, minexp: -1074 };
    const bytes = new Uint8Array(16).fill(0x35);
    bytes.set([0x7a, 0x66, 0x70, 5]);
    const { store, keys, array } = await stored(wave([4, 4], Int32Array), [zfpCodec({ expert })]);
    store.set(keys[0], bytes);
    const options = { shape: [4, 4], dataType: "int32", header: false, expert };
    expect((await zarr.get(array)).data).toEqual(zfp.decompress(bytes, options).data);
  });
});

describe("configuration", () => {
  const source = wave([4, 4]);

  test.each([
    [{ mode: "fixed_accuracy", tolerence: 0.1 }, "tolerence"],
    [{ mode: "fixed_accuracy" }, "tolerance"],
    [{ mode: "fixed_accuracy", tolerance: "0.1" }, "tolerance"],
    [{ mode: "fixed_accuracy", tolerance: -1 }, "tolerance"],
    [{ mode: "fixed_accuracy", tolerance: Number.POSITIVE_INFINITY }, "tolerance"],
    [{ mode: "fixed_accuracy", tolerance: 1, rate: 8 }, "rate"],
    [{ mode: "fixed_rate", rate: 0.1 }, "rate"],
    [{ mode: "fixed_precision", precision: 1.5 }, "precision"],
    [{ mode: "expert", minbits: 1, maxbits: 99, maxprec: 9 }, "minexp"],
    [{ mode: "lossless" }, "mode"],
    [{ tolerance: 0.1 }, "mode"],
    [{ mod: "reversible" }, '"mod"'],
  ])("%j is refused, naming %s", async (configuration, field) => {
    for (const name of ["zfp", "zfp-masked"]) {
      expect(await rejectionOf(stored(source, [zfpEntry(configuration, name)]))).toMatchObject({
        code: "invalid_config",
        message: expect.stringContaining(field),
      });
    }
  });

  test.each([
    ["numcodecs.zfpy", { tolerence: 1 }, "tolerence"],
    ["numcodecs.zfpy", { tolerance: "1" }, "tolerance"],
    ["numcodecs.zfpy", { mode: 7 }, "mode"],
    ["imagecodecs_zfp", { mode: 4 }, "level"],
    ["imagecodecs_zfp", { mode: "fast" }, "mode"],
  ])("%s %j is refused, naming %s", async (name, configuration, field) => {
    const error = await rejectionOf(stored(source, [zfpEntry(configuration, name)]));
    expect([error.code, error.message]).toEqual(["invalid_config", expect.stringContaining(field)]);
  });

  test("an extra key does not stop a read", async () => {
    const { store } = await stored(source, [zfpCodec()]);
    const codecs = [zfpEntry({ mode: "reversible", comment: "by hand" })];
    expect((await zarr.get(await reopened(store, { codecs }))).data).toEqual(source.data);
  });

  test("zfpCodec spells a rate so that zarrs reads it as we do", () => {
    expect(zfpCodec({ tolerance: 0.5, masked: true })).toEqual(accuracy(0.5, "zfp-masked"));
    expect(zfpCodec({ rate: 8, rank: 3 })).toEqual(zfpEntry({ mode: "fixed_rate", rate: 8 }));
    expect(zfpCodec({ rate: 8, rank: 2 })).toEqual(
      zfpEntry({ mode: "expert", minbits: 128, maxbits: 128, maxprec: 64, minexp: -1074 }),
    );
    expect(failureOf(() => zfpCodec({ rate: 8 })).message).toContain("rank");
    expect(failureOf(() => zfpCodec({ rate: 8, tolerance: 1 })).code).toBe("invalid_config");
  });

  test("five axes point to reshape", async () => {
    const error = await rejectionOf(stored(wave([2, 2, 2, 2, 2]), [zfpCodec()]));
    expect(error.message).toContain("reshape");
  });
});
