import { jpegls } from "scicodecs/jpegls";
import { isComplete, type NamedArray } from "../arrays.js";
import { javascript } from "../measure/contender.js";
import { python } from "../peers/python.js";
import { compareCases } from "../section.js";

const SOURCE = "from imagecodecs import jpegls_decode as decode, jpegls_encode as encode";
const LEVELS = 4095;

/** A field as a 12-bit instrument would record it. */
function recorded({ name, data, shape }: NamedArray): NamedArray {
  const values = data as Float64Array;
  const min = values.reduce((a, b) => Math.min(a, b));
  const max = values.reduce((a, b) => Math.max(a, b));
  const scale = LEVELS / (max - min || 1);
  const samples = Uint16Array.from(values, (value) => (value - min) * scale);
  return { name: `${name} in 12 bits`, data: samples, shape };
}

export default compareCases("JPEG-LS", (inputs) =>
  inputs
    .fields()
    .filter((array) => array.shape.length === 2 && Math.max(...array.shape) < 2 ** 16)
    .filter(isComplete)
    .map(recorded)
    .map((array) => ({
      name: array.name,
      array,
      ours: javascript({
        encode: (values) => jpegls.compress(values),
        decode: (bytes) => jpegls.decompress(bytes).data,
      }),
      peers: [python({ name: "imagecodecs", source: SOURCE })],
    })),
);
