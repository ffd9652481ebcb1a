import { CodecError, getLimits, setLimits } from "@scicodecs/core";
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
import fc from "fast-check";
import {
  bitshuffleFilter,
  bloscFilter,
  installFilters,
  loadFilter,
  lz4Filter,
  zstdFilter,
} from "scicodecs/h5wasm";
import { bitshuffleCodec, lz4h5Codec, register } from "scicodecs/zarr";
import { describe, expect, onTestFinished, test } from "vitest";
import * as zarr from "zarrita";
import { bareH5wasm, NEWEST, OLDEST } from "../packages/h5wasm/test/fresh.js";
import { mixedBytes, outcomeOf, pluginChunks } from "../packages/lz4/test/samples.js";

const IDS = [32001, 32004, 32008, 32015];
const READABLE = fixturePath("filters", "readable.h5");

register(zarr.registry);

async function freshH5wasm(build = NEWEST) {
  const instance = await bareH5wasm(build);
  await installFilters(instance.h5wasm, { filters: IDS });
  return instance;
}

/** A dataset's bytes in the file's own type, read into memory that holds something else. */
function storedBytes({ module }, dataset) {
  const { size, total_size } = dataset.metadata;
  const address = module._malloc(size * total_size);
  module.HEAPU8.fill(0xa5, address, address + size * total_size);
  module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(address));
  const bytes = module.HEAPU8.slice(address, address + size * total_size);
  module._free(address);
  return bytes;
}

describe.each([NEWEST, OLDEST])("on %s", (build) => {
  test("hdf5plugin's datasets give their values", async () => {
    const instance = await freshH5wasm(build);
    const file = instance.open(READABLE);
    for (const { name, sha256: expected } of pluginChunks()) {
      expect(sha256(storedBytes(instance, file.get(name))), name).toBe(expected);
    }
  });

  test.skipIf(!hasCorpus)("the corpus's datasets give their values", async () => {
    const seen = new Set();
    for (const { path, datasets = [] } of corpusEntries("interop/hdf5-other")) {
      const ours = datasets.filter(({ codec }) => codec.some(({ id }) => IDS.includes(id)));
      if (ours.length === 0) continue;
      const instance = await freshH5wasm(build);
      const file = instance.open(corpusPath(path));
      for (const { dataset, expected } of ours) {
        const bytes = storedBytes(instance, file.get(dataset));
        expect(sha256(bytes), `${path} ${dataset}`).toBe(expected.sha256);
      }
      seen.add(path);
    }
    expect(seen.size).toBe(9);
  });

  test("each helper writes a dataset that another module reads", async () => {
    const data = Float64Array.from({ length: 70 * 90 }, (_, i) => i >> 4);
    const filters = [lz4Filter(), zstdFilter({ clevel: -3 }), bitshuffleFilter(), bloscFilter()];
    const writer = await freshH5wasm(build);
    const file = writer.create();
    for (const [i, filter] of filters.entries()) {
      file.create_dataset({ name: `${i}`, data, shape: [70, 90], chunks: [51, 51], ...filter });
    }
    const bytes = writer.finish(file);
    expect(bytes.length).toBeLessThan(data.byteLength);
    const back = (await freshH5wasm(build)).open(bytes);
    for (const [i, { compression }] of filters.entries()) {
      expect(back.get(`${i}`).filters[0].id).toBe(compression);
      expect(sha256(back.get(`${i}`).value)).toBe(sha256(data));
    }
  });
});

test.each(["SZ", "SZ3", "SPERR", "JETRAW", "Blosc2", "bzip2", "LZF"])(
  "%s is named",
  async (name) => {
    const file = (await freshH5wasm()).open(fixturePath("filters", "lacking.h5"));
    const error = failureOf(() => file.get(name).value);
    expect(error.code).toBe("unsupported_data");
    expect(error.message).toContain(`(${name}) is not installed`);
  },
);

test("a damaged chunk names its dataset, and the others still read", async () => {
  const [broken, whole] = pluginChunks("lz4");
  const instance = await freshH5wasm();
  const file = instance.open(
    readBytes(READABLE).fill(255, broken.extent[0] + 16, broken.extent[1]),
  );
  expect(failureOf(() => file.get("lz4").value).message).toMatch(/^dataset \/lz4.*LZ4 block/);
  expect(sha256(file.get(whole.name).value)).toBe(whole.sha256);
});

describe.each(pluginChunks())("the chunk of $name", (chunk) => {
  const { id, bytes, cdValues, byteLength } = chunk;

  test("is refused when cut short or over the limit", async () => {
    const { decode } = await loadFilter(id);
    for (let length = 0; length < bytes.length; length++) {
      const error = failureOf(() => decode(bytes.subarray(0, length), cdValues, { byteLength }));
      expect(error.code).toBe("corrupt_data");
    }
    const limits = getLimits();
    onTestFinished(() => setLimits(limits));
    setLimits({ maxArrayBytes: byteLength - 1 });
    expect(failureOf(() => decode(bytes, cdValues, {})).code).toBe("limit_exceeded");
  });

  test("when damaged, shows nothing of other calls or of the memory around it", async () => {
    const { decode, encode } = await loadFilter(id);
    const attempt = (input, filler) => {
      decode(encode(mixedBytes(byteLength, filler), cdValues, {}), cdValues, {});
      const around = new Uint8Array(input.length + byteLength + 300).fill(filler);
      around.set(input, 100);
      const view = around.subarray(100, 100 + input.length);
      const out = around.subarray(200 + input.length, -100);
      const outcome = outcomeOf(() => decode(view, cdValues, { byteLength }, out));
      expect(around.subarray(-100).every((byte) => byte === filler)).toBe(true);
      return outcome instanceof CodecError ? outcome.message : sha256(outcome);
    };
    const changes = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 3 });
    const property = fc.property(changes, (changed) => {
      const input = changed.reduce((sofar, [at, value]) => sofar.with(at, value), bytes);
      return attempt(input, 1) === attempt(input, 254);
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
    expect(attempt(bytes, 1)).toBe(chunk.sha256);
  });
});

describe("Zarr", () => {
  test("reads the v2 array that imagecodecs wrote", async () => {
    const array = await zarr.open(new FileSystemStore(fixturePath("filters", "shuffled-v2.zarr")));
    expect((await zarr.get(array)).data).toEqual(
      readNpy(fixturePath("filters", "shuffled-v2.npy")).data,
    );
  });

  test.each(["imagecodecs_bitshuffle", "imagecodecs_lz4h5"])(
    "%s refuses order F, which Python scrambles",
    async (id) => {
      const layout = { shape: [2, 4], chunks: [2, 4], dtype: "|u1", order: "F", fill_value: 0 };
      const metadata = JSON.stringify({ zarr_format: 2, ...layout, compressor: { id } });
      const store = new Map([["/.zarray", new TextEncoder().encode(metadata)]]);
      const array = await zarr.open.v2(store, { kind: "array" });
      expect((await rejectionOf(zarr.set(array, null, 1))).message).toContain('order "F"');
      store.set("/0.0", new Uint8Array(8));
      expect((await rejectionOf(zarr.get(array))).message).toContain('order "F"');
    },
  );

  test.each([
    ["bitshuffle", [bitshuffleCodec()]],
    ["lz4h5", [{ name: "bytes", configuration: { endian: "little" } }, lz4h5Codec()]],
  ])("%s refuses a chunk of another array", async (_name, codecs) => {
    const store = new Map();
    const create = (length) =>
      zarr.create(store, { shape: [length], chunkShape: [length], dtype: "int16", codecs });
    await zarr.set(await create(40), null, 3);
    const error = await rejectionOf(zarr.get(await create(48)));
    expect(error.message).toMatch(/holds 80 bytes, but 96 are expected/);
  });
});
