import { zstd } from "scicodecs/zstd";
import { byteCoder } from "../measure/byte-coder.js";
import { hdf5plugin } from "../peers/hdf5plugin.js";
import { compareCases } from "../section.js";

// Both sides run libzstd, so there is no kernel of ours to set a target for.
export default compareCases("Zstandard", (inputs) =>
  inputs.all().map((array) => ({
    name: array.name,
    array,
    ours: byteCoder(array, zstd.compress, zstd.decompress),
    peers: [hdf5plugin("Zstd")],
  })),
);
