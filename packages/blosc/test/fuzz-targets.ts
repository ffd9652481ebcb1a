import { filterTarget } from "../../lz4/test/samples.js";
import { blosc } from "../src/index.js";

/** Makes the header's length that of the input, so that a cut reaches the blocks. */
function repair(bytes) {
  if (bytes.length >= 16)
    new DataView(bytes.buffer, bytes.byteOffset).setUint32(12, bytes.length, true);
  return bytes;
}

export const targets = ["blosclz", "lz4", "snappy", "zlib", "zstd"].map((cname) => ({
  ...filterTarget(`blosc-${cname}`, blosc.loadFilter),
  repair,
}));
