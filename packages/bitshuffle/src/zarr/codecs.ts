// imagecodecs' Bitshuffle takes an array in v3, and in v2 bytes, with their item size configured.
import {
  type ArrayCodec,
  type BytesCodec,
  bytesOf,
  bytesPerValue,
  checkOptions,
  contiguousValues,
  countValues,
  type Fields,
  refuseFortranOrder,
  valuesOf,
} from "@scicodecs/core/internal";
import { type Layout, shuffleChunk, unshuffleChunk } from "../blocks.js";
import { checkBlockElements, checkWidth } from "../options.js";

const NAME = "imagecodecs_bitshuffle";
const WHAT = `the ${NAME} configuration`;

function layoutOf({ blocksize }: Fields, itemsize: unknown): Layout {
  return { width: checkWidth(itemsize ?? 1), nelems: checkBlockElements(blocksize, "blocksize") };
}

const version3: ArrayCodec = {
  kind: "array_to_bytes",
  encode(array, configuration, { dataType }) {
    checkOptions(configuration, WHAT, ["blocksize"]);
    const layout = layoutOf(configuration, bytesPerValue(dataType));
    return shuffleChunk(bytesOf(contiguousValues(array)), layout);
  },
  decode(bytes, configuration, { dataType, shape }) {
    const layout = layoutOf(configuration, bytesPerValue(dataType));
    const byteLength = layout.width * countValues(shape);
    return valuesOf(unshuffleChunk(bytes, layout, { byteLength }), dataType);
  },
};

const version2: BytesCodec = {
  kind: "bytes_to_bytes",
  encode(bytes, configuration, spec) {
    refuseFortranOrder(NAME, spec);
    checkOptions(configuration, WHAT, ["itemsize", "blocksize"]);
    return shuffleChunk(bytes, layoutOf(configuration, configuration.itemsize));
  },
  decode(bytes, configuration, spec) {
    refuseFortranOrder(NAME, spec);
    const layout = layoutOf(configuration, configuration.itemsize);
    return unshuffleChunk(bytes, layout, { byteLength: spec.byteLength });
  },
};

export const zarrCodecs = {
  imagecodecs_bitshuffle: version3,
  "numcodecs.imagecodecs_bitshuffle": version2,
};
