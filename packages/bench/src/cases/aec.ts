import { dataTypeOf } from "@scicodecs/samples";
import { aec, aecCodec, szip, szipCodec } from "scicodecs/aec";
import { isFloat, type NamedArray } from "../arrays.js";
import type { Case } from "../measure/compare.js";
import { javascript } from "../measure/contender.js";
import { python } from "../peers/python.js";
import { compareCases } from "../section.js";

// Given the size, imagecodecs need not guess it. AEC may run on to the end of a segment of blocks.
const source = (name: string, spareBytes: number): string => `
import imagecodecs
def encode(array): return imagecodecs.${name}_encode(array.view("u1").ravel(), **options)
def decode(packed):
    count = int(np.prod(shape))
    room = count * np.dtype(dtype).itemsize + ${spareBytes}
    return np.frombuffer(imagecodecs.${name}_decode(packed, **options, out=room), dtype, count)
`;

function caseOf(name: "aec" | "szip", array: NamedArray): Case {
  const layout = { dataType: dataTypeOf(array.data), shape: array.shape };
  const codec = name === "aec" ? aec : szip;
  const metadata = (name === "aec" ? aecCodec : szipCodec)({ dataType: layout.dataType });
  const peer = { source: source(name, name === "aec" ? 4096 : 0), options: metadata.configuration };
  return {
    name: `${array.name}, ${name.toUpperCase()}`,
    array,
    ours: javascript({
      encode: (values) => codec.compress(values),
      decode: (bytes) => codec.decompress(bytes, layout).data,
    }),
    peers: [python({ name: "imagecodecs", ...peer })],
    targets: { decode: 0.7, size: 1.001 },
  };
}

export default compareCases("AEC and SZIP", (inputs) =>
  inputs.all().flatMap((array) => {
    const suitsAec = !isFloat(array) && array.data.BYTES_PER_ELEMENT <= 4;
    return [...(suitsAec ? [caseOf("aec", array)] : []), caseOf("szip", array)];
  }),
);
