import { bitshuffle } from "scicodecs/bitshuffle";
import { byteCoder } from "../measure/byte-coder.js";
import { hdf5plugin } from "../peers/hdf5plugin.js";
import { python } from "../peers/python.js";
import { compareCases } from "../section.js";

const IMAGECODECS = `
from imagecodecs import bitshuffle_decode as decode, bitshuffle_encode as encode
def size(packed): return packed.nbytes
`;

export default compareCases("Bitshuffle", (inputs) =>
  (["none", "lz4", "zstd"] as const).flatMap((cname) =>
    inputs.all().map((array) => {
      const options = { cname, itemsize: array.data.BYTES_PER_ELEMENT };
      const alone = cname === "none" ? [python({ name: "imagecodecs", source: IMAGECODECS })] : [];
      return {
        name: `${array.name}, ${cname}`,
        array,
        ours: byteCoder(
          array,
          (data) => bitshuffle.compress(data, options),
          (packed, into) => bitshuffle.decompress(packed, { ...options, ...into }),
        ),
        peers: [hdf5plugin("Bitshuffle", { cname }), ...alone],
        targets: cname === "zstd" ? undefined : { decode: 0.7 },
      };
    }),
  ),
);
