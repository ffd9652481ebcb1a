import type { BlockEncoder } from "@scicodecs/core/internal";
import { lz4Kernel, SLACK } from "./kernel.js";

/** A higher `acceleration`, from 1, is faster and compresses less. */
export function lz4Encoder(acceleration = 1): BlockEncoder {
  return (bytes) => {
    const kernel = lz4Kernel();
    const { length } = bytes;
    kernel.reserve(2 * (length + SLACK) + Math.ceil(length / 255));
    const input = kernel.workspace;
    const output = input + length + SLACK;
    kernel.bytes.set(bytes, input);
    const end = kernel.exports.encodeBlock(input, length, output, acceleration) >>> 0;
    return kernel.bytes.subarray(output, end);
  };
}
