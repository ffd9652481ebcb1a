import { manifests } from "scicodecs/codec-list";
import { expect, test } from "vitest";
import { describeHdf5Filter, describeZarrCodec, lackingFilter } from "../src/codecs/describe.js";
import { CODECS, showCodecs } from "../src/index.js";

const filter = (id, cd_values = []) => ({ id, name: "", cd_values });

test("the table knows every HDF5 filter and Zarr codec of scicodecs", () => {
  const ids = manifests.flatMap(({ hdf5 = [] }) => hdf5.map(({ id }) => id));
  expect(ids.length).toBeGreaterThan(5);
  expect(ids.filter((id) => lackingFilter(filter(id)))).toEqual([]);
  const described = manifests
    .flatMap(({ zarr }) => zarr?.names ?? [])
    .map((name) => describeZarrCodec({ name, configuration: {} }, 1).name);
  expect(described.filter((name) => !CODECS.some((codec) => codec.name === name))).toEqual([]);
});

test.each([
  [filter(32001, [2, 2, 4, 4096, 7, 2, 5]), "blosc (cname zstd, level 7, shuffle bitshuffle)"],
  [filter(32008, [0, 4, 4, 0, 2]), "bitshuffle (cname lz4)"],
  [filter(32015, [2 ** 32 - 5]), "zstd (level -5)"],
  [filter(32024), "SZ3"],
])("the parameters %j read as %s", (stored, text) => {
  expect(showCodecs([describeHdf5Filter(stored)])).toBe(text);
});
