import { type BlockDecoder, CodecError, damaged, lazyKernel } from "@scicodecs/core/internal";
import { wasm } from "./generated/decoders.js";

type Decode = (input: number, inputEnd: number, output: number, outputEnd: number) => number;
type Exports = Record<"decodeBloscLz" | "decodeSnappy", Decode>;

const SLACK = 128;
const MOST_ADDRESS = 2 ** 31;

const decodersKernel = /* @__PURE__ */ lazyKernel<Exports>(wasm);

function decodeWith(name: keyof Exports, what: string, packed: Uint8Array, out: Uint8Array): void {
  const kernel = decodersKernel();
  const input = kernel.workspace;
  const output = input + packed.length + SLACK;
  const end = output + out.length;
  if (end >= MOST_ADDRESS) {
    throw new CodecError(
      "limit_exceeded",
      `a ${what} of ${out.length} bytes is too long; rewrite the data with smaller blocks`,
    );
  }
  kernel.reserve(end + SLACK - input);
  kernel.bytes.set(packed, input);
  if (!kernel.exports[name](input, input + packed.length, output, end)) {
    throw damaged(what, `does not decode to its ${out.length} bytes`);
  }
  out.set(kernel.bytes.subarray(output, end));
}

export const bloscLzDecoder: BlockDecoder = {
  mostRatio: 255,
  decode: (packed, out) => decodeWith("decodeBloscLz", "BloscLZ stream", packed, out),
};

/** Three bytes copy at most 64. */
export const snappyDecoder: BlockDecoder = {
  mostRatio: 22,
  decode: (packed, out) => decodeWith("decodeSnappy", "Snappy stream", packed, out),
};
