import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bytesOf, contiguousValues } from "@scicodecs/core/internal";
import { fixturePath, python, readBytes, readNpy, scratchFolder, sha256 } from "@scicodecs/testing";
import { FileSystemStore } from "@zarrita/storage";
import fc from "fast-check";
import { register } from "scicodecs";
import { aecCodec, szipCodec } from "scicodecs/aec";
import { fciDecompFilter, installFilters } from "scicodecs/h5wasm";
import { jpegls } from "scicodecs/jpegls";
import { afterAll, describe, expect, test } from "vitest";
import * as zarr from "zarrita";
import { zarrCodecs } from "../../packages/aec/src/zarr/codecs.js";
import { aecCases, samples, szipCases } from "../../packages/aec/test/arbitraries.js";
import { bareH5wasm } from "../../packages/h5wasm/test/fresh.js";
import { image } from "../../packages/jpegls/test/images.js";

register(zarr.registry);

const [folder, remove] = scratchFolder();
afterAll(remove);

const READ_STORES = `
import importlib, json, sys, zarr, imagecodecs.numcodecs, numpy as np
imagecodecs.numcodecs.register_codecs(verbose=False)
if importlib.util.find_spec("imagecodecs.zarr"):
    importlib.import_module("imagecodecs.zarr").register_codecs(verbose=False)
errors = lambda path: np.abs(zarr.open(path + ".zarr")[...].astype(float) - np.load(path + ".npy"))
print(json.dumps([errors(path).max() for path in json.loads(sys.argv[1])]))
`;

const CODE_STREAMS = `
import json, sys, imagecodecs
from pathlib import Path
for case in json.loads(Path(json.loads(sys.argv[1])).read_text()):
    name, options, path = case["name"], case["configuration"], case["path"]
    raw, ours = Path(path + ".raw").read_bytes(), Path(path + ".ours").read_bytes()
    # Without this room, imagecodecs guesses too little. Without the length, it returns padding.
    room = 2 * len(raw) + 2**21 if name == "aec" else len(raw)
    back = getattr(imagecodecs, name + "_decode")(ours, **options, out=room)
    assert back[: len(raw)] == raw, case
    masked = Path(path + ".masked").read_bytes()
    theirs = getattr(imagecodecs, name + "_encode")(masked, **options, out=8 * len(raw) + 2**16)
    Path(path + ".theirs").write_bytes(theirs)
`;

function streamCases() {
  const drawn = [
    ["aec", aecCases, aecCodec],
    ["szip", szipCases, szipCodec],
  ].flatMap(([name, cases, metadata]) =>
    fc
      .sample(cases(80_000), { seed: 3, numRuns: 100 })
      .filter(({ array }) => array.data.length > 0)
      .map(({ array: { data }, dataType, options }) => {
        const { configuration } = metadata({ ...options, dataType });
        // libaec wants a negative sample without the bits above its own.
        const mask = 2 ** options.bitsPerSample - 1;
        const masked = dataType.startsWith("int") ? data.map((value) => value & mask) : data;
        return { name, configuration, raw: bytesOf(data), masked: bytesOf(masked) };
      }),
  );
  // Three-byte and big-endian samples, and a block size outside the standard.
  const packed = [10, 14, 74].map((flags) => {
    const raw = samples("uint8", 8, 6000, flags);
    const configuration = { bitspersample: 24, flags, blocksize: flags > 64 ? 10 : 16, rsi: 9 };
    return { name: "aec", configuration, raw, masked: raw };
  });
  return [...drawn, ...packed].map((job, i) => ({ ...job, path: join(folder, `stream-${i}`) }));
}

describe.each([
  ["SCICODECS_PYTHON", 12],
  ["SCICODECS_NEW_PYTHON", 20],
])("imagecodecs in %s", (variable, storeCount) => {
  const interpreter = process.env[variable];
  const live = test.skipIf(!interpreter && variable === "SCICODECS_NEW_PYTHON");

  live("Zarr arrays go both ways", async () => {
    const root = join(folder, variable);
    execFileSync(interpreter, ["-W", "ignore", fixturePath("write_imagecodecs.py"), root]);
    const names = readdirSync(root).flatMap((file) => /(.*)\.zarr$/.exec(file)?.[1] ?? []);
    expect(names).toHaveLength(storeCount);
    const written = names.filter((name) => !/^(lerc|aec-implied)/.test(name));
    for (const name of names) {
      const path = join(root, `${name}.zarr`);
      const array = await zarr.open(new FileSystemStore(path), { kind: "array" });
      const values = readNpy(join(root, `${name}.npy`));
      expect(contiguousValues(await zarr.get(array)), name).toEqual(values.data);
      if (!written.includes(name)) continue;
      const chunk = readdirSync(path).find((file) => /^[c0]/.test(file));
      rmSync(join(path, chunk), { recursive: true });
      await zarr.set(array, null, values);
    }
    const paths = written.map((name) => join(root, name));
    JSON.parse(python(READ_STORES, paths, interpreter)).forEach((error, i) => {
      expect(error, written[i]).toBeLessThanOrEqual(written[i].includes("near") ? 2 : 0);
    });
  });

  live("AEC and SZIP streams go both ways, at the same size", () => {
    const cases = streamCases();
    const codecOf = ({ name }) => zarrCodecs()[`imagecodecs_${name}`];
    for (const job of cases) {
      writeFileSync(`${job.path}.raw`, job.raw);
      writeFileSync(`${job.path}.masked`, job.masked);
      writeFileSync(`${job.path}.ours`, codecOf(job).encode(job.raw, job.configuration, {}));
    }
    const list = join(folder, "streams.json");
    writeFileSync(list, JSON.stringify(cases.map(({ raw, masked, ...job }) => job)));
    python(CODE_STREAMS, list, interpreter);
    for (const job of cases) {
      const [theirs, ours] = ["theirs", "ours"].map((who) => readBytes(`${job.path}.${who}`));
      const back = codecOf(job).decode(theirs, job.configuration, { byteLength: job.raw.length });
      expect(sha256(back), job.path).toBe(sha256(job.raw));
      // We spend up to 8 bytes on counting out a last run of zero blocks.
      expect(ours.length, job.path).toBeLessThanOrEqual(theirs.length + 8);
    }
  });

  live("JPEG-LS noise that outgrows the library's buffer, and a very long row, are read", () => {
    const noise = [image([200, 200], 8, 1), image([150, 150, 3], 16, 1)];
    const paths = noise.map((_, i) => join(folder, `noise-${i}`));
    for (const [i, path] of paths.entries()) writeFileSync(path, jpegls.compress(noise[i]));
    const source = `
import hashlib, json, sys, imagecodecs, numpy as np
from pathlib import Path
for path in map(Path, json.loads(sys.argv[1])):
    print(hashlib.sha256(imagecodecs.jpegls_decode(path.read_bytes()).tobytes()).hexdigest())
path.write_bytes(imagecodecs.jpegls_encode((np.arange(70000) // 9).astype("u2")[None]))`;
    const sums = python(source, paths, interpreter).trim().split("\n");
    expect(sums).toEqual(noise.map(({ data }) => sha256(data)));
    const { data } = jpegls.decompress(readFileSync(paths[1]));
    expect(sha256(data)).toBe(sha256(new Uint16Array(70_000).map((_, i) => i / 9)));
  });
});

test("FciDecomp goes both ways with hdf5plugin, chunk for chunk", async () => {
  const { h5wasm, open, create, finish } = await bareH5wasm();
  await installFilters(h5wasm, { filters: ["fcidecomp"] });
  const signed = image([3, 40, 50], 16, 0.01);
  const arrays = {
    bytes: image([40, 50], 8, 0.05),
    signed: { ...signed, data: Int16Array.from(signed.data, (value) => value - 400) },
    noise: image([300, 300], 16, 1),
  };
  const file = create();
  for (const [name, { data, shape }] of Object.entries(arrays)) {
    const chunks = shape.map((extent) => Math.ceil(0.7 * extent));
    file.create_dataset({ name, data, shape, chunks, ...fciDecompFilter() });
  }
  const paths = ["ours.h5", "theirs.h5"].map((name) => join(folder, name));
  writeFileSync(paths[0], finish(file));
  const source = `
import json, sys, h5py, hdf5plugin
paths = json.loads(sys.argv[1])
with h5py.File(paths[0]) as ours, h5py.File(paths[1], "w") as theirs:
    for name, old in ours.items():
        new = theirs.create_dataset(name, data=old[...], chunks=old.chunks, **hdf5plugin.FciDecomp())
        assert old.id.get_create_plist().get_filter(0)[2] == new.id.get_create_plist().get_filter(0)[2]
        # The reference stores a chunk that would grow as it is.
        first = (0,) * old.ndim
        assert name == "noise" or old.id.read_direct_chunk(first) == new.id.read_direct_chunk(first)`;
  python(source, paths);
  for (const [name, { data }] of Object.entries(arrays)) {
    expect(sha256(open(paths[1]).get(name).value), name).toBe(sha256(data));
  }
});
