import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { fixturePath } from "@scicodecs/testing";
import { expect, test } from "vitest";
import { field, hashesUnder, nodesOf, run, saveNpy, succeed, useFolders } from "./command.js";

const newFolder = useFolders();

async function expectRefusal(at, args, pattern) {
  const before = [readdirSync(at()), hashesUnder(at())];
  const { status, err, out } = await run("convert", ...args);
  expect(err).toMatch(pattern);
  expect([status > 0, out, err.trimEnd().split("\n").length <= 2]).toEqual([true, "", true]);
  expect([readdirSync(at()), hashesUnder(at())]).toEqual(before);
}

test.each([
  ["a.txt", "", /end the name in .zarr/],
  ["none/a.zarr", "", /does not exist; create it first/],
  ["a.zarr", "--codec sz3", /cannot write the codec sz3; choose one of zfp/],
  ["a.zarr", "--tolerance 0,01", /Give a number above 0/],
  ["a.zarr", "--tolerence 1", /Did you mean --tolerance/],
  ["a.zarr", "--tolerance 1 --rate 8", /only one of --tolerance and --rate/],
  ["a.zarr", "--codec zfp --quanta 1", /--quanta does not apply to zfp/],
  ["a.zarr", "--codec flac-array", /needs --quanta or --precision/],
  ["a.zarr", "--chunks 4", /--chunks needs 2 lengths/],
  ["a.zarr", "--tolerance 1e-30 --mpi", /start the command with mpirun or srun/],
  ["a.npy", "--tolerance 1", /npy output is not compressed/],
  ["a.zfp", "--chunks 4,4", /has no chunks/],
  ["a.h5", "--codec zfp-masked", /no HDF5 filter; write to .zarr/],
  ["a.h5", "--mpi", /Zarr arrays only/],
  ["in.npy", "--force", /the input itself/],
])("%s with %j is refused in a line or two, and leaves nothing", async (name, flags, pattern) => {
  const at = newFolder();
  const input = saveNpy(at("in.npy"), field([8, 8]));
  await expectRefusal(at, [input, at(name), ...flags.split(" ").filter(Boolean)], pattern);
});

test("an input that is absent, foreign or cut short says so", async () => {
  const at = newFolder();
  saveNpy(at("whole.npy"), field([40, 40]));
  await succeed("convert", at("whole.npy"), at("whole.zfp"));
  const cut = (path) => readFileSync(path).subarray(0, 900);
  const inputs = [
    ["a.npy", cut(at("whole.npy")), /has 900 bytes, but its header promises/],
    ["a.zfp", cut(at("whole.zfp")), /cut short/],
    [
      "b.zfp",
      Buffer.concat([readFileSync(at("whole.zfp")), cut(at("whole.zfp"))]),
      /900 bytes follow/,
    ],
    ["a.nc", cut(fixturePath("containers", "climate.nc")), /damaged, cut short/],
    ["b.nc", "CDF\x01", /classic netCDF.*nccopy/],
    ["a.npz", "PK\x03\x04", /unzip it/],
    ["a.dat", "12345678", /give --dtype and --shape/],
    ["c.npy", "", /is empty/],
  ];
  for (const [name, contents, pattern] of inputs) {
    writeFileSync(at(name), contents);
    await expectRefusal(at, [at(name), at("out.zarr")], pattern);
  }
  await expectRefusal(at, [at("absent.npy"), at("out.zarr")], /absent.npy: no such file/);
});

test.each(["a.zarr", "a.h5"])(
  "%s is replaced only with --force, and only by a whole output",
  async (name) => {
    const at = newFolder();
    await succeed(
      "convert",
      saveNpy(at("old.npy"), field([50, 50])),
      at(name),
      "--chunks",
      "10,10",
    );
    const array = field([200, 100]);
    array.data[19_999] = Number.POSITIVE_INFINITY;
    const args = [saveNpy(at("new.npy"), array), at(name), "--chunks", "20,100"];
    await expectRefusal(at, args, /already exists; add --force/);
    await expectRefusal(at, [...args, "--force", "--rate", 8], /Infinity at \[199, 99\]/);
    await succeed("convert", ...args, "--force");
    expect(Object.values(await nodesOf(at(name))).at(-1).shape).toEqual([200, 100]);
    expect(readdirSync(at()).sort()).toEqual([name, "new.npy", "old.npy"]);
    expect(Object.keys(hashesUnder(at()))).not.toContain("a.zarr/c/0/1");
  },
);

test("--force reaches neither the input under another name nor an ordinary folder", async () => {
  const at = newFolder();
  await succeed("convert", fixturePath("containers", "climate.nc"), at("a.zarr"));
  symlinkSync(at("a.zarr"), at("link.zarr"));
  await expectRefusal(at, [at("a.zarr"), at("link.zarr"), "-f"], /the input itself/);
  await expectRefusal(at, [at("a.zarr/sst"), at("a.zarr"), "-f"], /inside the other/);
  await expectRefusal(at, [at("a.zarr"), at("a.zarr/b.zarr"), "-f"], /inside the other/);
  mkdirSync(at("thesis"));
  writeFileSync(at("thesis/main.tex"), "years of work");
  await expectRefusal(at, [at("a.zarr"), at("thesis"), "--to", "zarr", "-f"], /no Zarr store/);
});
