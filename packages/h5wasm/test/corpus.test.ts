import {
  corpusEntries,
  corpusPath,
  failureOf,
  hasCorpus,
  readNpy,
  sha256,
} from "@scicodecs/testing";
import { describe, expect, test } from "vitest";
import { readZfpFilter } from "../src/index.js";
import { BUILDS, freshH5wasm } from "./fresh.js";

const MODE_KEYS = {
  expert: "expert",
  fixed_rate: "rate",
  fixed_precision: "precision",
  reversible: "reversible",
};

function datasetsUnder(prefix) {
  return corpusEntries(prefix).flatMap(({ path, datasets = [] }) =>
    datasets.map((entry) => ({ ...entry, path })),
  );
}

describe.skipIf(!hasCorpus).each(BUILDS)("other people's files on %s", (build) => {
  test("every zfp dataset gives its values or its refusal", async () => {
    const entries = datasetsUnder("interop/hdf5-zfp").filter(({ codec }) => codec.length > 0);
    expect(entries).toHaveLength(14);
    const { open, module } = await freshH5wasm(build);
    for (const { path, dataset: name, expected, zfp_params } of entries) {
      const file = open(corpusPath(path));
      const dataset = file.get(name);
      // Several of these hold the same values, which must not be left where the next is read to.
      const address = module._malloc(2 ** 20);
      module.HEAPU8.fill(0xa5, address, address + 2 ** 20);
      module._free(address);
      if (expected.kind === "error") {
        const error = failureOf(() => dataset.value);
        expect(error.code).toBe("unsupported_version");
        expect(error.message).toMatch(/^dataset \/compressed.* codec version 7/);
      } else {
        expect(sha256(dataset.value), path).toBe(sha256(readNpy(corpusPath(expected.npy)).data));
        expect(readZfpFilter(dataset), path).toHaveProperty(MODE_KEYS[zfp_params.mode]);
      }
      file.close();
    }
  });

  test("a filter that is not installed is named", async () => {
    const { open } = await freshH5wasm(build);
    const names = { 307: "bzip2", 32000: "LZF", 32024: "SZ3", 32026: "Blosc2", 32028: "SPERR" };
    const seen = new Set();
    for (const { path, dataset, codec } of datasetsUnder("interop/hdf5-other")) {
      const id = codec[0]?.id;
      if (!names[id] || seen.has(id)) continue;
      seen.add(id);
      const error = failureOf(() => open(corpusPath(path)).get(dataset).value);
      expect(error.code).toBe("unsupported_data");
      expect(error.message).toContain(
        `dataset ${dataset}: HDF5 filter ${id} (${names[id]}) is not`,
      );
    }
    expect(seen.size).toBe(5);
  });
});
