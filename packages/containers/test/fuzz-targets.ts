import { fixturePath, readBytes } from "@scicodecs/testing";
import h5wasm from "h5wasm/node";
import { describeZarrCodec, showCodecs } from "../src/codecs/describe.js";
import { fillValueBytes, storageBytes } from "../src/hdf5/object-header.js";
import { isObject, parseJson } from "../src/json.js";
import { parseArrayMetadata } from "../src/zarr/array-metadata.js";

const fixture = (...parts) => readBytes(fixturePath("containers", ...parts));

await h5wasm.ready;

function hdf5Target(name) {
  const file = new h5wasm.File(fixturePath("containers", name), "r");
  const addressOf = (dataset) => Buffer.from(dataset.create_reference().ref_data).readUInt32LE();
  const addresses = [...file.values()].map(addressOf);
  file.close();
  return {
    name: `hdf5-${name.slice(0, -".h5".length)}`,
    seeds: () => [fixture(name)],
    run(bytes) {
      const read = (position, length) => bytes.subarray(position, position + length);
      return addresses.map((address) => [
        fillValueBytes(read, address),
        storageBytes(read, address, 1),
      ]);
    },
  };
}

function zarrTarget(key, seeds) {
  return {
    name: `zarr-metadata-${key.replace(/\W/g, "")}`,
    seeds: () => seeds.map((folder) => fixture(folder, key)),
    run(bytes) {
      const document = parseJson(bytes, key);
      const version = key === ".zarray" ? 2 : 3;
      const attributes = isObject(document.attributes) ? document.attributes : {};
      const { codecs, shape } = parseArrayMetadata({ version, document, attributes });
      return showCodecs(codecs.flatMap((codec) => describeZarrCodec(codec, shape.length) ?? []));
    },
  };
}

export const targets = [
  hdf5Target("layouts-old.h5"),
  hdf5Target("layouts-new.h5"),
  zarrTarget("zarr.json", ["sharded.zarr", "climate-v3.zarr/sst"]),
  zarrTarget(".zarray", ["fortran.zarr", "climate-v2.zarr/sst"]),
];
