import { blosc } from "scicodecs/blosc";
import { byteCoder } from "../measure/byte-coder.js";
import { hdf5plugin } from "../peers/hdf5plugin.js";
import { python } from "../peers/python.js";
import { compareCases } from "../section.js";

const NUMCODECS = `
from numcodecs import Blosc, blosc
blosc.use_threads = False
codec = Blosc(**options)
encode, decode = codec.encode, codec.decode
`;

const SETTINGS = [
  { cname: "lz4", shuffle: 1 },
  { cname: "lz4", shuffle: 2 },
  { cname: "zstd", shuffle: 1 },
] as const;

export default compareCases("Blosc", (inputs) =>
  SETTINGS.flatMap((options) =>
    inputs.all().map((array) => ({
      name: `${array.name}, ${options.cname} on ${options.shuffle === 1 ? "bytes" : "bits"}`,
      array,
      ours: byteCoder(array, (data) => blosc.compress(data, options), blosc.decompress),
      peers: [
        hdf5plugin("Blosc", options),
        python({ name: "numcodecs", source: NUMCODECS, options }),
      ],
      targets: options.cname === "zstd" ? undefined : { decode: 0.7 },
    })),
  ),
);
