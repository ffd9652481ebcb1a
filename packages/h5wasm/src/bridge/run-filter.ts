import type { CodecErrorCode, Hdf5Filter } from "@scicodecs/core";
import { bytesOf, CodecError, checkByteLimit, show } from "@scicodecs/core/internal";
import type { Module } from "./module.js";
import type { Stage } from "./pipeline.js";
import type { FilterCall } from "./plugin.js";

const LARGEST_BUFFER = 2 ** 31 - 1;
// h5wasm's memory never shrinks, so beyond both of these the filter must vouch for a size first.
const TRUSTED_BYTES = 2 ** 24;
const TRUSTED_RATIO = 1024;

/** Calls a filter's own code, which may throw anything. */
export function callFilter<Result>(
  filter: Hdf5Filter,
  code: CodecErrorCode,
  action: () => Result,
): Result {
  try {
    return action();
  } catch (cause) {
    // By name, since the filter may have been built with another copy of the class.
    if (cause instanceof Error && cause.name === "CodecError") throw cause;
    const reason = cause instanceof Error ? cause.message : show(cause);
    throw new CodecError(code, `the ${filter.name} filter failed: ${reason}`, { cause });
  }
}

function checkOutput(filter: Hdf5Filter, output: unknown): Uint8Array {
  if (ArrayBuffer.isView(output)) return bytesOf(output);
  throw new CodecError(
    "invalid_config",
    `the ${filter.name} filter must return bytes, and synchronously, not ${show(output)}`,
  );
}

export function checkWritable(filter: Hdf5Filter): void {
  if (filter.encode) return;
  throw new CodecError(
    "unsupported_data",
    `the ${filter.name} filter can only read; write to a dataset with another filter`,
  );
}

/** The encoded chunk, in memory that neither h5wasm nor the filter's next call can change. */
export function encodeChunk(filter: Hdf5Filter, stage: Stage, bytes: Uint8Array): Uint8Array {
  checkWritable(filter);
  const { cdValues, chunk } = stage;
  if (bytes.length !== (chunk.byteLength ?? bytes.length)) {
    throw new CodecError(
      "unsupported_data",
      `the ${filter.name} filter was given ${bytes.length} bytes, not ${chunk.byteLength}`,
    );
  }
  const encode = (): unknown => filter.encode?.(bytes, cdValues, chunk);
  const output = checkOutput(filter, callFilter(filter, "unsupported_data", encode));
  if (output.length > 0) return output.slice();
  throw new CodecError("unsupported_data", `the ${filter.name} filter made no bytes of a chunk`);
}

function allocateBuffer(module: Module, byteLength: number): number {
  checkByteLimit(byteLength);
  const address = byteLength <= LARGEST_BUFFER && module._H5allocate_memory(byteLength, 1) >>> 0;
  if (address) return address;
  throw new CodecError(
    "limit_exceeded",
    `h5wasm has no room for a chunk of ${byteLength} bytes; work in smaller slices or chunks`,
  );
}

export function answerWith(module: Module, call: FilterCall, output: Uint8Array): void {
  const safe = output.buffer === module.HEAPU8.buffer ? output.slice() : output;
  const address = allocateBuffer(module, safe.length);
  module.HEAPU8.set(safe, address);
  call.answer(address, safe.length);
}

/** Decodes a call's chunk and answers the call. HDF5 itself would accept any length. */
export function decodeChunk(
  module: Module,
  filter: Hdf5Filter,
  { cdValues, chunk }: Stage,
  call: FilterCall,
): void {
  const { byteLength } = chunk;
  checkByteLimit(byteLength ?? 0);
  const trusted = Math.max(TRUSTED_BYTES, TRUSTED_RATIO * call.input().length);
  const outLength = byteLength && byteLength <= trusted ? byteLength : 0;
  let address = outLength && allocateBuffer(module, outLength);
  try {
    const out = outLength ? module.HEAPU8.subarray(address, address + outLength) : undefined;
    const decode = (): unknown => filter.decode(call.input(), cdValues, chunk, out);
    const output = checkOutput(filter, callFilter(filter, "corrupt_data", decode));
    if (output.length === 0 || output.length !== (byteLength ?? output.length)) {
      throw new CodecError(
        "corrupt_data",
        `the ${filter.name} filter decoded ${output.length} bytes` +
          (byteLength ? `, but the chunk has ${byteLength}` : ""),
      );
    }
    if (!out) return void answerWith(module, call, output);
    if (output.buffer !== out.buffer || output.byteOffset !== address) {
      module.HEAPU8.set(output, address);
    }
    call.answer(address, output.length);
    address = 0;
  } finally {
    if (address) module._H5free_memory(address);
  }
}
