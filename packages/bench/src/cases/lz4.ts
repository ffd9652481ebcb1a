import { lz4 } from "scicodecs/lz4";
import { byteCoder } from "../measure/byte-coder.js";
import { hdf5plugin } from "../peers/hdf5plugin.js";
import { python } from "../peers/python.js";
import { compareCases } from "../section.js";

const IMAGECODECS = "from imagecodecs import lz4h5_decode as decode, lz4h5_encode as encode";

export default compareCases("LZ4", (inputs) =>
  inputs.all().map((array) => ({
    name: array.name,
    array,
    ours: byteCoder(array, lz4.compress, lz4.decompress),
    peers: [hdf5plugin("LZ4"), python({ name: "imagecodecs", source: IMAGECODECS })],
    targets: { decode: 0.7 },
  })),
);
