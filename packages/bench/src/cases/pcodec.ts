import { pcodec } from "scicodecs/pcodec";
import { bytesOf } from "../arrays.js";
import type { Inputs } from "../inputs.js";
import type { Case } from "../measure/compare.js";
import { javascript } from "../measure/contender.js";
import { python } from "../peers/python.js";
import { compareCases } from "../section.js";

const PCODEC = `
from pcodec import ChunkConfig, standalone
def encode(array): return standalone.simple_compress(array.ravel(), ChunkConfig(enable_8_bit=True))
decode = standalone.simple_decompress
`;

/** With `reuse`, each array is decoded into one buffer, which spares the page faults of a new one. */
export function pcodecCases(inputs: Inputs, reuse: boolean): Case[] {
  return inputs.all().map((array) => {
    const out = reuse ? array.data.slice() : undefined;
    if (out) bytesOf(out).fill(0);
    return {
      name: array.name,
      array,
      ours: javascript({
        encode: (values) => pcodec.compress(values),
        decode: (bytes) => pcodec.decompress(bytes, { out }).data,
      }),
      peers: [python({ name: "pcodec", source: PCODEC })],
      targets: reuse ? undefined : { decode: 0.7, size: 1.03 },
    };
  });
}

export default compareCases("pcodec", (inputs) => pcodecCases(inputs, false));
