import { fixturePath, readNpy } from "@scicodecs/testing";
import { expect, test } from "vitest";
import { field, run, saveNpy, succeed, useFolders } from "./command.js";

const newFolder = useFolders();

test.each([
  ["aec", "zarr", Int32Array, /aec \(bitspersample 32, flags 9/],
  ["szip", "zarr", Float64Array, /szip \(options_mask 40/],
  ["szip", "h5", Int16Array, /szip \(pixelsPerBlock 16, nearestNeighbor\)/],
  ["floatpred", "zarr", Float32Array, /floatpred \(axis -1, dist 1\) \+ gzip/],
  ["jpegls", "zarr", Uint16Array, /jpegls \+ crc32c/],
  ["jpegls", "h5", Int16Array, /jpegls \(bitsPerSample 16\)/],
])("convert writes %s to .%s exactly, and info names it", async (codec, suffix, Values, shown) => {
  const at = newFolder();
  const array = field([3, 20, 30], Values);
  const packed = at(`packed.${suffix}`);
  await succeed("convert", saveNpy(at("in.npy"), array), packed, "--codec", codec);
  expect((await succeed("info", packed)).out).toMatch(shown);
  await succeed("convert", packed, at("out.npy"));
  expect(readNpy(at("out.npy")).data).toEqual(array.data);
});

test("LERC is read, with its holes, and not written", async () => {
  const at = newFolder();
  const store = fixturePath("imagecodecs", "lerc-v2.zarr");
  expect((await succeed("info", store)).out).toMatch(/lerc \(tolerance 0.01, .*compression zstd/);
  await succeed("convert", store, at("out.npy"));
  const expected = readNpy(fixturePath("imagecodecs", "lerc-v2.npy"));
  expect(readNpy(at("out.npy")).data).toEqual(expected.data);
  const { err } = await run("convert", at("out.npy"), at("out.zarr"), "--codec", "lerc");
  expect(err).toContain("cannot write the codec lerc");
});

test.each([
  ["aec", field([8, 8], Float64Array), "takes no float64"],
  ["aec", field([5, 5], Int16Array), "a multiple of 8 values"],
  ["floatpred", field([8, 8], Int16Array), "takes no int16"],
  ["jpegls", field([8, 8]), "takes no float32"],
])("%s refuses what it cannot hold (%#)", async (codec, array, why) => {
  const at = newFolder();
  const input = saveNpy(at("in.npy"), array);
  const flags = ["--codec", codec, "--chunks", array.shape.join()];
  expect((await run("convert", input, at("out.zarr"), ...flags)).err).toContain(why);
});

test("try offers the codecs that suit the type", async () => {
  const at = newFolder();
  const offered = async (Values) => {
    const { out } = await succeed("try", saveNpy(at("in.npy"), field([40, 40], Values)));
    expect(out).not.toContain("refused");
    return out.match(/(?<=--codec )(aec|szip|floatpred|jpegls)/g).sort();
  };
  expect(await offered(Uint16Array)).toEqual(["aec", "jpegls", "szip"]);
  expect(await offered(Float32Array)).toEqual(["floatpred", "szip"]);
});
