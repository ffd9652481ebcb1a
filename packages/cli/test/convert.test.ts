import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { fixturePath, largestError, readBytes, readNpy } from "@scicodecs/testing";
import { zfp } from "scicodecs";
import { describe, expect, test, vi } from "vitest";
import { WRITABLE_CODECS } from "../src/convert/choice.js";
import { Session } from "../src/session.js";
import {
  field,
  fieldFor,
  nodesOf,
  reportedError,
  run,
  saveNpy,
  succeed,
  useFolders,
} from "./command.js";

const newFolder = useFolders();

async function roundTrip(array, name, ...flags) {
  const at = newFolder();
  const result = await succeed("convert", saveNpy(at("in.npy"), array), at(name), ...flags);
  await succeed("convert", at(name), at("back.npy"));
  return { ...result, back: readNpy(at("back.npy")), path: at(name) };
}

test.each([
  ["a.zarr", 0.01, "--tolerance 0.01 --chunks 8,16,20"],
  ["a.ZARR/", 0.01, "--codec zfpy --tolerance 0.01"],
  ["a.zarr", 0.0051, "--quanta 0.01 --chunks 1,7,-1"],
  ["a.zarr", 0.0051, "--codec flacarray-group --quanta 0.01"],
  ["a.zarr", 1, "--rate 12 --chunks 1,-1,-1"],
  ["a.H5", 0.01, "--tolerance 0.01 --chunks 8,16,20"],
  ["a.hdf5", 0.1, "--codec flac-array --precision 2 --chunks 4x4x32"],
  ["a.h5", 0.0051, "--codec flacarray-group --quanta 0.01"],
  ["a.nc", 0.1, "--precision 22"],
  ["a.zfp", 0.01, "--tolerance 0.01"],
])("%s stays within %f with %s, and reports the error that it has", async (name, bound, flags) => {
  const array = field([11, 30, 45]);
  const result = await roundTrip(array, name, ...flags.split(" "));
  const error = largestError(array.data, result.back.data);
  expect(result.back.shape).toEqual(array.shape);
  expect(error).toBeGreaterThan(0);
  expect(error).toBeLessThanOrEqual(Math.min(bound, reportedError(result)));
  expect(reportedError(result)).toBeLessThan(1.011 * error);
});

const combinations = WRITABLE_CODECS.flatMap(({ name, zarr, hdf5, writesGroup }) => [
  ...(zarr || writesGroup ? [[name, "a.zarr"]] : []),
  ...(hdf5 || writesGroup ? [[name, "a.h5"]] : []),
]);

test.each(combinations)(
  "%s in %s is exact without settings, and info names it",
  async (codec, name) => {
    const array = fieldFor(codec);
    const { back, path, out } = await roundTrip(array, name, "--codec", codec);
    expect(back.data).toEqual(array.data);
    const stored = Object.values(await nodesOf(path)).at(-1);
    expect(stored.codecs.map((step) => step.name)).toEqual(
      codec === "none" ? [] : expect.arrayContaining([codec]),
    );
    expect(out).toContain(`ratio ${stored.ratio.toFixed(2)}, largest error 0`);
  },
);

test.each([[[]], [[0, 3]], [[1]], [[5]], [[2, 3, 4, 5, 6]]])(
  "shape %j needs no flags",
  async (shape) => {
    const array = field(shape, Float64Array);
    for (const name of ["a.zarr", "a.h5"]) {
      expect((await roundTrip(array, name)).back).toMatchObject(array);
    }
  },
);

test("64-bit integers keep every digit, whatever the tolerance", async () => {
  const data = BigUint64Array.of(2n ** 64n - 1n, 2n ** 53n + 1n, 0n, 7n);
  const { back, err } = await roundTrip({ data, shape: [4] }, "a.zarr", "--tolerance", 5);
  expect(back.data).toEqual(data);
  expect(err).toContain("kept exactly");
});

describe("a .zfp file is written and read in pieces", () => {
  test.each([
    [[600_001], { tolerance: 0.01 }],
    [[9, 150_001], { rate: 9.3 }],
    [[10, 301, 450], {}],
    [[5, 6, 130, 301], { precision: 18 }],
  ])("of shape %j with %j, it is the stream of the whole array", async (shape, mode) => {
    const array = field(shape);
    const flags = Object.entries(mode).flatMap(([key, value]) => [`--${key}`, value]);
    const { back, path } = await roundTrip(array, "a.zfp", ...flags);
    const whole = zfp.compress(array, mode);
    expect(Buffer.compare(readBytes(path), whole)).toBe(0);
    expect(largestError(zfp.decompress(whole).data, back.data)).toBe(0);
  });
});

test.each(["version2", "version3", "fortran", "big-endian", "fortran-big-endian"])(
  "a %s .npy file converts chunk by chunk",
  async (name) => {
    const at = newFolder();
    copyFileSync(fixturePath("npy", `${name}.npy`), at("IN.NPY"));
    await succeed("convert", at("IN.NPY"), at("a.zarr"), "--chunks", "1,2,3");
    await succeed("convert", at("a.zarr"), at("a.npy"));
    expect(readBytes(at("a.npy"))).toEqual(readBytes(fixturePath("npy", "version1.npy")));
  },
);

test("raw binary is read as its flags say, in tiles, and must have the size that they imply", async () => {
  const at = newFolder();
  const { data } = field([130, 170], Int16Array);
  writeFileSync(
    at("in.bin"),
    Buffer.concat([Buffer.alloc(3), Buffer.from(data.slice().buffer).swap16()]),
  );
  const flags = ["--dtype", "int16", "--offset", 3, "--big-endian", "--fortran-order"];
  await succeed("convert", at("in.bin"), at("out.raw"), ...flags, "--shape", "170,130");
  const turned = Int16Array.from(data, (_, i) => data[(i % 130) * 170 + Math.floor(i / 130)]);
  expect(Buffer.compare(readFileSync(at("out.raw")), Buffer.from(turned.buffer))).toBe(0);
  const wrong = await run("convert", at("in.bin"), at("b.raw"), ...flags, "--shape", "170,13");
  expect(wrong.err).toMatch(/44200 bytes of values, but 170×13 int16 values take 4420/);
});

describe("missing values", () => {
  const holed = () => {
    const array = field([8, 8]);
    // At the far edge, where the codec alone would take it for padding.
    array.data.fill(Number.NaN, 56);
    return array;
  };

  test.each(["a.zarr", "a.h5", "a.zfp"])("lossy zfp refuses NaN for %s", async (name) => {
    const at = newFolder();
    const { status, err } = await run(
      "convert",
      saveNpy(at("in.npy"), holed()),
      at(name),
      "--rate",
      8,
    );
    expect([status, err]).toEqual([
      1,
      expect.stringMatching(/^scicodecs: NaN at \[7, 0\] .*zfp-masked.*\n$/),
    ]);
    expect(() => statSync(at(name))).toThrow("ENOENT");
  });

  test.each([
    ["a.zarr", "--codec zfp-masked --tolerance 0.01"],
    ["a.h5", "--quanta 0.01"],
    ["a.zfp", "--codec zfp"],
  ])("%s keeps NaN with %s", async (name, flags) => {
    const { back } = await roundTrip(holed(), name, ...flags.split(" "));
    expect(largestError(holed().data, back.data)).toBeLessThanOrEqual(0.01);
  });

  test("a fill value is refused by lossy zfp, and kept exactly by zfp-masked", async () => {
    const at = newFolder();
    const args = [
      "convert",
      fixturePath("containers", "climate.nc"),
      at("a.zarr"),
      "--tolerance",
      0.3,
    ];
    expect((await run(...args)).err).toMatch(
      /\/sst: the fill value -999 at \[0, 2, 5\] .*zfp-masked/,
    );
    await succeed(...args, "--codec", "zfp-masked");
    await succeed("convert", at("a.zarr"), at("sst.npy"), "--dataset", "sst");
    expect(readNpy(at("sst.npy")).data.filter((value) => value === -999)).toHaveLength(18);
  });
});

test("planes become columns through a temporary file, which is then removed", async () => {
  const at = newFolder();
  const data = new Uint8Array(96 * 2 ** 20);
  for (let i = 0; i < data.length; i += 997) data[i] = i % 251;
  saveNpy(at("in.npy"), { data, shape: [96, 1024, 1024] });
  await succeed("convert", at("in.npy"), at("a.zarr"), "--codec", "lz4", "--chunks", "1,-1,-1");
  const scratchFile = vi.spyOn(Session.prototype, "scratchFile");
  await succeed("convert", at("a.zarr"), at("b.zarr"), "--codec", "lz4", "--chunks", "-1,64,64");
  expect(scratchFile).toHaveBeenCalledOnce();
  await succeed("verify", at("b.zarr"), "--against", at("in.npy"));
  expect(readdirSync(at()).sort()).toEqual(["a.zarr", "b.zarr", "in.npy"]);
});
