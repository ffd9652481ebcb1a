import { readFileSync, writeFileSync } from "node:fs";
import { readNpy } from "@scicodecs/testing";
import { expect, test } from "vitest";
import { field, run, saveNpy, succeed, useFolders } from "./command.js";

const newFolder = useFolders();

test("convert writes pcodec, info names it, and the values come back", async () => {
  const at = newFolder();
  const array = field([40, 50]);
  array.data[7] = Number.NaN;
  await succeed(
    "convert",
    saveNpy(at("in.npy"), array),
    at("a.zarr"),
    "--codec",
    "pcodec",
    "--level",
    5,
  );
  const metadata = JSON.parse(readFileSync(at("a.zarr", "zarr.json"), "utf8"));
  expect(metadata.codecs).toMatchObject([
    { name: "numcodecs.pcodec", configuration: { level: 5 } },
    { name: "crc32c" },
  ]);
  // As numcodecs writes it: with the keys that are at their defaults.
  Object.assign(metadata.codecs[0].configuration, {
    mode_spec: "auto",
    delta_encoding_order: null,
  });
  writeFileSync(at("a.zarr", "zarr.json"), JSON.stringify(metadata));
  expect((await succeed("info", at("a.zarr"))).out).toMatch("pcodec (level 5) + crc32c");
  await succeed("convert", at("a.zarr"), at("back.npy"));
  expect(readNpy(at("back.npy")).data).toEqual(array.data);
});

test("try offers pcodec, as lossless", async () => {
  const { out } = await succeed("try", saveNpy(newFolder()("in.npy"), field([40, 50])), "--json");
  const row = JSON.parse(out).results.find(({ codec }) => codec === "pcodec");
  expect(row.largestError).toBe(0);
  expect(row.ratio).toBeGreaterThan(1.5);
});

test.each([
  ["a.h5", [], /pcodec has no HDF5 filter/],
  ["a.zarr", ["--level", 13], /from 0 to 12/],
])("convert refuses %s with %j", async (name, flags, message) => {
  const at = newFolder();
  const input = saveNpy(at("in.npy"), field([8]));
  const { status, err } = await run("convert", input, at(name), "--codec", "pcodec", ...flags);
  expect([status > 0, err]).toEqual([true, expect.stringMatching(message)]);
});
