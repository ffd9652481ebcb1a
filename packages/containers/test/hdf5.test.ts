import { readFileSync } from "node:fs";
import { fixturePath } from "@scicodecs/testing";
import h5wasm from "h5wasm/node";
import { describe, expect, test } from "vitest";
import { listTree, missingValues, openHdf5, showCodecs } from "../src/index.js";

async function open(name) {
  await h5wasm.ready;
  return openHdf5(h5wasm, new h5wasm.File(fixturePath("containers", name), "r"));
}

const sizes = JSON.parse(readFileSync(fixturePath("containers", "sizes.json"), "utf8"));

describe.each(Object.keys(sizes))("%s", (name) => {
  test("stored sizes are those that HDF5 reports", async () => {
    const found = {};
    for (const node of await (await open(name)).root.children()) {
      found[node.path.slice(1)] = (await node.storedSize())?.bytes;
    }
    expect(found).toEqual(sizes[name]);
  });

  test("a big-endian dataset gives its fill value and a region", async () => {
    const file = await open(name);
    const array = await file.open("contiguous");
    expect(array.fillValue).toBe(-7);
    expect((await file.open("fixed")).fillValue).toBeUndefined();
    const { data } = await array.read({ start: [1, 18], shape: [2, 2] });
    expect(data).toEqual(Int16Array.of(38, 39, 58, 59));
    await expect(array.read({ start: [1, 19], shape: [2, 2] })).rejects.toThrow("not inside");
  });
});

test("netCDF-4 shows variables and dimension names, and none of its bookkeeping", async () => {
  const file = await open("climate.nc");
  expect(file.format).toBe("netCDF-4");
  expect(file.root.attributes).toEqual({ title: "Température" });
  const paths = (await file.root.children()).map(({ path }) => path);
  expect(paths.sort()).toEqual(["/count", "/lat", "/sst", "/time"]);
  const sst = await file.open("sst");
  expect(sst.dimensionNames).toEqual(["time", "lat", "x"]);
  expect(sst.attributes).toEqual({ _FillValue: -999, units: "°C" });
  expect(missingValues(sst)).toEqual([-999]);
  expect(showCodecs(sst.codecs)).toBe("shuffle + gzip (level 4)");
  expect((await file.open("lat")).dimensionNames).toEqual(["lat"]);
});

test("links, records, text and odd attributes are all accounted for", async () => {
  const file = await open("oddities.h5");
  const nodes = Object.fromEntries((await listTree(file.root)).map((node) => [node.path, node]));
  expect(nodes["/"].attributes).toEqual({
    big: 2n ** 62n + 1n,
    flag: true,
    matrix: [
      [0, 1],
      [2, 3],
    ],
  });
  expect(nodes["/"].omitted).toEqual(["the attribute pair, of type compound"]);
  expect(nodes["/50% #1?/loop"].description).toMatch("contains it");
  expect(nodes["/broken"].description).toMatch("/nowhere");
  expect(nodes["/records"].unreadable).toMatch("compound");
  expect(await nodes["/names"].readText()).toEqual(["Brest", "Tromsø"]);
  expect((await nodes["/mask"].read({ start: [0], shape: [3] })).data).toEqual(
    Uint8Array.of(1, 0, 1),
  );
  expect((await nodes["/scalar"].read({ start: [], shape: [] })).data).toEqual(
    Float64Array.of(2.5),
  );
  expect(await file.open("absent")).toBeUndefined();
});
