import { pcodec } from "scicodecs/pcodec";
import { javascript } from "../measure/contender.js";
import { python } from "../peers/python.js";
import { compareCases } from "../section.js";

const PCODEC = `
from pcodec import ChunkConfig, standalone
def encode(array): return standalone.simple_compress(array.ravel(), ChunkConfig(enable_8_bit=True))
decode = standalone.simple_decompress
`;

export default compareCases("pcodec", (inputs) =>
  inputs.all().map((array) => ({
    name: array.name,
    array,
    ours: javascript({
      encode: (values) => pcodec.compress(values),
      decode: (bytes) => pcodec.decompress(bytes).data,
      decodeInto: (bytes, out) => pcodec.decompress(bytes, { out }),
    }),
    peers: [python({ name: "pcodec", source: PCODEC })],
    targets: { decode: 0.7, size: 1.03 },
  })),
);
