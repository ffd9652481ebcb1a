import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { fixturePath } from "@scicodecs/testing";
import h5wasm from "h5wasm/node";
import { expect, test } from "vitest";
import { field, reportedError, run, saveNpy, succeed, useFolders } from "./command.js";

const newFolder = useFolders();

async function converted(name, ...flags) {
  const at = newFolder();
  saveNpy(at("in.npy"), field([40, 60]));
  return [at, await succeed("convert", at("in.npy"), at(name), "--chunks", "20,20", ...flags)];
}

function flipBit(path, position) {
  const bytes = readFileSync(path);
  bytes[position] ^= 4;
  writeFileSync(path, bytes);
}

test.each(["--tolerance", "--quanta"])("each damaged or lost chunk is named (%s)", async (flag) => {
  const [at] = await converted("a.zarr", flag, 0.01);
  expect((await succeed("verify", at("a.zarr"))).out).toMatch(
    /is complete and decodes: 1 array, 6 chunks/,
  );
  flipBit(at("a.zarr/c/0/1"), 200);
  truncateSync(at("a.zarr/c/1/0"), 30);
  rmSync(at("a.zarr/c/1/2"));
  const { status, out } = await run("verify", at("a.zarr"));
  expect(status).toBe(1);
  expect(out.trimEnd().split("\n")).toEqual([
    expect.stringMatching(/^chunk c\/0\/1 \[0:20, 20:40\] is damaged: /),
    expect.stringMatching(/^chunk c\/1\/0 \[20:40, 0:20\] is damaged: /),
    "chunk c/1/2 [20:40, 40:60] is missing",
    expect.stringContaining("has 3 faults"),
  ]);
});

test("a lost chunk stops convert, while another writer's absent chunk is only fill values", async () => {
  const [at] = await converted("a.zarr");
  rmSync(at("a.zarr/c/1/2"));
  expect((await run("convert", at("a.zarr"), at("a.npy"))).err).toMatch("chunk c/1/2 is missing");
  rmSync(at("a.zarr/scicodecs.json"));
  expect((await succeed("verify", at("a.zarr"))).out).toMatch("lacks 1 chunk");
  for (const flags of [["--complete"], ["--against", at("in.npy")]]) {
    const { status, out } = await run("verify", at("a.zarr"), ...flags);
    expect([status, out]).toEqual([1, expect.stringMatching(/^chunk c\/1\/2 .* is missing/)]);
  }
});

test("the first release's record of written chunks still shows a lost one", async () => {
  const store = newFolder()("a.zarr");
  cpSync(fixturePath("frozen", "0.1.0", "converted.zarr"), store, { recursive: true });
  await succeed("verify", store);
  rmSync(`${store}/c/1/0`);
  const { status, out } = await run("verify", store);
  expect([status, out]).toEqual([1, expect.stringMatching(/^chunk c\/1\/0 .* is missing/)]);
});

test("a damaged HDF5 chunk is named", async () => {
  const [at] = await converted("a.h5", "--quanta", 0.01);
  flipBit(at("a.h5"), readFileSync(at("a.h5")).lastIndexOf("fLaC") + 60);
  const { status, out } = await run("verify", at("a.h5"));
  expect([status, out]).toEqual([
    1,
    expect.stringMatching(/^\/data: chunk \[20:40, 40:60\] is damaged.*\n.*1 fault/),
  ]);
});

test("a lost array and a truncated shard are faults", async () => {
  const at = newFolder();
  await succeed("convert", fixturePath("containers", "climate.nc"), at("a.zarr"));
  rmSync(at("a.zarr/sst"), { recursive: true });
  expect(await run("verify", at("a.zarr"))).toMatchObject({
    status: 1,
    out: expect.stringMatching(/^\/sst: /),
  });
  cpSync(fixturePath("containers", "sharded.zarr"), at("b.zarr"), { recursive: true });
  truncateSync(at("b.zarr/c/1/0"), 20);
  expect((await run("verify", at("b.zarr"))).out).toMatch(
    /^chunk c\/1\/0 \[4:6, 0:3\] is damaged: .*cut short/,
  );
});

test("--against holds every value to what the codec promised", async () => {
  const [at, conversion] = await converted("a.zarr", "--tolerance", 0.01);
  const check = await succeed("verify", at("a.zarr"), "--against", at("in.npy"));
  expect(reportedError(check)).toBe(reportedError(conversion));
  const other = field([40, 60]);
  other.data[59] += 0.02;
  other.data[2399] = Number.NaN;
  const args = ["verify", at("a.zarr"), "--against", saveNpy(at("other.npy"), other)];
  expect((await run(...args)).out).toMatch(
    /^chunk c\/0\/2 .* where 0.01 is allowed\nchunk c\/1\/2 .*NaN at \[39, 59\].*\n.*2 faults/,
  );
  expect((await run(...args, "--tolerance", 0.05)).out).toMatch(/^chunk c\/1\/2 .*\n.*1 fault/);
  const turned = saveNpy(at("turned.npy"), field([60, 40]));
  expect((await run("verify", at("a.zarr"), "--against", turned)).err).toMatch(
    "the original's is 60×40",
  );
});

test("arrays of text are read and counted", async () => {
  const at = newFolder();
  await h5wasm.ready;
  const file = new h5wasm.File(at("a.h5"), "w");
  file.create_dataset({ name: "names", data: ["north", "south"] });
  file.close();
  expect((await succeed("verify", at("a.h5"))).out).toMatch("decodes: 1 array");
});
