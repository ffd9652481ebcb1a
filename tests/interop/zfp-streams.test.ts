import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bytesOf } from "@scicodecs/core/internal";
import { formatNpy } from "@scicodecs/npy";
import {
  corpusEntries,
  corpusPath,
  fixturePath,
  hasCorpus,
  python,
  readNpy,
  scratchFolder,
  sha256,
} from "@scicodecs/testing";
import { zfp } from "scicodecs";
import { afterAll, expect, test } from "vitest";
import { ourResult } from "../../packages/zfp/test/reference-cases.js";
import { patchwork, sample } from "../../packages/zfp/test/samples.js";
import { floats, randomBits } from "../../packages/zfp/test/stream-arbitraries.js";

const [folder, remove] = scratchFolder();
afterAll(remove);

const NEW_CASES = `
import json, sys
sys.dont_write_bytecode = True
sys.path.insert(0, json.loads(sys.argv[1]))
import write_zfp
print(json.dumps(list(write_zfp.cases(100_000, small=6, arbitrary=12))))
`;

const ZFPY_CHECKSUMS = `
import hashlib, json, sys, numpy, zfpy
def checksums(path, mode):
    stream = zfpy.compress_numpy(numpy.load(path), **mode)
    return [hashlib.sha256(data).hexdigest() for data in (stream, zfpy.decompress_numpy(stream).tobytes())]
print(json.dumps([checksums(*case) for case in json.loads(sys.argv[1])]))
`;

/** Each case is the path of an array and a mode. */
function expectSameAsZfpy(cases, options = {}) {
  const expected = JSON.parse(python(ZFPY_CHECKSUMS, cases));
  cases.forEach(([path, mode], index) => {
    const stream = zfp.compress(readNpy(path), { ...mode, ...options });
    const checksums = [sha256(stream), sha256(zfp.decompress(stream).data)];
    expect([path, mode, checksums]).toEqual([path, mode, expected[index]]);
  });
}

function saved(name, array) {
  const path = join(folder, `${name}.npy`);
  writeFileSync(path, formatNpy(array));
  return path;
}

test("1,520 further seeded cases have libzfp's bytes and values", () => {
  const rows = JSON.parse(python(NEW_CASES, fixturePath()));
  expect(rows.length).toBe(1520);
  for (const row of rows) expect(ourResult(row)).toEqual(row);
});

test("with check: false, so does what libzfp gets wrong", () => {
  const shapes = [[50], [9, 10], [5, 6, 7], [4, 5, 4, 5]];
  const cases = shapes.flatMap((shape, seed) => {
    const holes = sample("float32", shape, "smooth", seed);
    holes.data.set([Number.NaN, 1, Number.POSITIVE_INFINITY], 3);
    const arrays = [
      holes,
      ...["float32", "float64", "int32", "int64"].map((type) => randomBits(type, shape, seed)),
      ...[1e-44, 1e-35, 3.4e38].map((size) => floats("float32", shape, "noise", size, seed)),
      ...[1e-320, 1e-300, 1.7e308].map((size) => floats("float64", shape, "noise", size, seed)),
    ];
    return arrays.flatMap((array, index) => {
      const path = saved(`odd-${seed}-${index}`, array);
      return [{}, { rate: 12 }, { precision: 20 }, { tolerance: 1e-40 }].map((mode) => [
        path,
        mode,
      ]);
    });
  });
  expectSameAsZfpy(cases, { check: false });
});

test.skipIf(!hasCorpus)("so do the corpus's real fields", () => {
  const cases = corpusEntries("real/")
    .filter(({ dtype }) => dtype.includes("f"))
    .flatMap(({ path }) => {
      const largest = readNpy(corpusPath(path)).data.reduce((most, value) =>
        Math.max(most, Math.abs(value)),
      );
      const lossy = [
        { tolerance: largest / 10 },
        { tolerance: largest / 1e5 },
        { rate: 5 },
        { precision: 19 },
      ];
      return [{}, ...(Number.isNaN(largest) ? [] : lossy)].map((mode) => [corpusPath(path), mode]);
    });
  expectSameAsZfpy(cases);
});

test.each([
  ["float32", "f32", [300]],
  ["float64", "f64", [20, 30]],
  ["int32", "i32", [9, 14, 40]],
  ["int64", "i64", [5, 6, 7, 30]],
])("the zfp tool writes the same expert stream of %s, with no header", (dataType, type, shape) => {
  const array = patchwork(dataType, shape, 5);
  const size = 4 ** shape.length;
  const expert = { minbits: 4 * size, maxbits: 11 * size, maxprec: 27, minexp: -12 };
  const [raw, packed, unpacked] = ["raw", "zfp", "out"].map((name) => join(folder, name));
  writeFileSync(raw, bytesOf(array.data));
  const layout = [
    "-t",
    type,
    `-${shape.length}`,
    ...shape.toReversed(),
    "-c",
    ...Object.values(expert),
  ];
  execFileSync("zfp", ["-q", "-i", raw, "-z", packed, "-o", unpacked, ...layout.map(String)]);

  // The tool's word size is chosen when it is built.
  const theirs = readFileSync(packed);
  const ours = [8, 64].map((wordBits) =>
    sha256(zfp.compress(array, { expert, header: false, wordBits })),
  );
  expect(ours).toContain(sha256(theirs));
  expect(sha256(zfp.decompress(theirs, { dataType, shape, expert }).data)).toBe(
    sha256(readFileSync(unpacked)),
  );
});

const THROUGH_FLOAT32 = `
import hashlib, json, sys, numpy, zfpy
path, modes = json.loads(sys.argv[1])
halves = numpy.load(path).view("float16")
def results(mode):
    stream = zfpy.compress_numpy(halves.astype("float32"), **mode)
    back = zfpy.decompress_numpy(stream).astype("float16")
    error = float(numpy.abs(back.astype("float64") - halves).max())
    return [hashlib.sha256(data).hexdigest() for data in (stream, back.tobytes())] + [error]
print(json.dumps([results(mode) for mode in modes]))
`;

test("every finite float16 is widened and rounded back as numpy does it", () => {
  // Node 20 has no Float16Array. The codec only needs an array of that name that holds the bits.
  globalThis.Float16Array ??= class extends Uint16Array {
    get [Symbol.toStringTag]() {
      return "Float16Array";
    }
  };
  const bits = Uint16Array.from({ length: 2 * 0x7c00 }, (_, at) => (at < 0x7c00 ? at : at + 0x400));
  const shape = [248, 256];
  const array = { data: new Float16Array(bits.buffer), shape };
  const modes = [{}, { tolerance: 1e-6 }, { tolerance: 0.03 }, { tolerance: 5 }, { precision: 17 }];
  const expected = JSON.parse(
    python(THROUGH_FLOAT32, [saved("halves", { data: bits, shape }), modes]),
  );
  modes.forEach((mode, index) => {
    const [streamChecksum, valuesChecksum, error] = expected[index];
    expect(error).toBeLessThanOrEqual(mode.tolerance ?? error);
    const stream = zfp.compress(array, mode);
    expect(sha256(stream)).toBe(streamChecksum);
    expect(sha256(zfp.decompress(stream, { dataType: "float16" }).data)).toBe(valuesChecksum);
  });
});
