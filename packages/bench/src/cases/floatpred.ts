import { dataTypeOf } from "@scicodecs/samples";
import { floatpred } from "scicodecs/floatpred";
import { javascript } from "../measure/contender.js";
import { python } from "../peers/python.js";
import { compareCases } from "../section.js";

const SOURCE = `
from imagecodecs import floatpred_decode as decode, floatpred_encode as encode
def size(packed): return packed.nbytes
`;

export default compareCases("Floating-point predictor", (inputs) =>
  inputs.fields().map((array) => {
    const layout = { dataType: dataTypeOf(array.data), shape: array.shape };
    return {
      name: array.name,
      array,
      ours: javascript({
        encode: (values) => floatpred.encode(values),
        decode: (bytes) => floatpred.decode(bytes, layout).data,
      }),
      peers: [python({ name: "imagecodecs", source: SOURCE })],
      targets: { decode: 0.7 },
    };
  }),
);
