// A block may be a gigabyte long, so it passes through the kernel a slab at a time.
import { type BlockDecoder, damaged } from "@scicodecs/core/internal";
import { lz4Kernel, SLACK } from "./kernel.js";

const SLAB = 2 ** 18;
const FARTHEST_MATCH = 65535;
const MIN_MATCH = 4;
const CONTINUED = 15;

interface Progress {
  read: number;
  written: number;
}

function readLength(nibble: number, packed: Uint8Array, at: Progress): number {
  let length = nibble;
  for (let more = nibble === CONTINUED; more && at.read < packed.length; at.read++) {
    length += packed[at.read];
    more = packed[at.read] === 255;
  }
  return length;
}

/** Each copy doubles the stretch that repeats. */
function copyMatch(out: Uint8Array, start: number, distance: number, length: number): void {
  const from = start - distance;
  for (let done = 0; done < length; done = 2 * done + distance) {
    out.copyWithin(start + done, from, from + Math.min(done + distance, length - done));
  }
}

/**
 * Decodes the sequence where the kernel stopped: one that crosses the slab's end, one that is
 * wrong, or the last, which has no match. Returns whether more follow.
 */
function decodeSequence(packed: Uint8Array, out: Uint8Array, at: Progress): boolean {
  const token = packed[at.read++];
  const literals = readLength(token >> 4, packed, at);
  const end = at.read + literals;
  if (end > packed.length) throw damaged("LZ4 block", "ends inside a sequence");
  if (literals > out.length - at.written) throw tooLong(out);
  out.set(packed.subarray(at.read, end), at.written);
  at.written += literals;
  if (end === packed.length) return false;

  const distance = packed[end] | (packed[end + 1] << 8);
  at.read = end + 2;
  const length = readLength(token & 15, packed, at) + MIN_MATCH;
  if (at.read >= packed.length) throw damaged("LZ4 block", "ends inside a sequence");
  if (distance === 0 || distance > at.written) {
    throw damaged("LZ4 block", `refers ${distance} bytes back from byte ${at.written}`);
  }
  if (length > out.length - at.written) throw tooLong(out);
  copyMatch(out, at.written, distance, length);
  at.written += length;
  return true;
}

function tooLong(out: Uint8Array): Error {
  return damaged("LZ4 block", `holds more than its ${out.length} bytes`);
}

function decode(packed: Uint8Array, out: Uint8Array): void {
  const kernel = lz4Kernel();
  kernel.reserve(2 * (SLAB + SLACK) + FARTHEST_MATCH);
  const { bytes: memory, exports, workspace: input } = kernel;
  const history = input + SLAB + SLACK;
  const at = { read: 0, written: 0 };
  let slabStart = 0;
  let slabEnd = 0;
  do {
    if (slabEnd < packed.length && slabEnd - at.read < SLAB / 2) {
      slabStart = at.read;
      slabEnd = Math.min(slabStart + SLAB, packed.length);
      memory.set(packed.length <= SLAB ? packed : packed.subarray(slabStart, slabEnd), input);
    }
    const kept = Math.min(at.written, FARTHEST_MATCH);
    if (kept > 0) memory.set(out.subarray(at.written - kept, at.written), history);
    const start = history + kept;
    const end = exports.decodeSequences(
      input + at.read - slabStart,
      input + slabEnd - slabStart,
      start,
      start + Math.min(SLAB, out.length - at.written),
      history,
    );
    out.set(memory.subarray(start, end), at.written);
    at.written += end - start;
    at.read = slabStart + exports.inputStop() - input;
  } while (decodeSequence(packed, out, at));
  if (at.written === out.length) return;
  throw damaged("LZ4 block", `holds ${at.written} of its ${out.length} bytes`);
}

export const lz4Decoder: BlockDecoder = { mostRatio: 255, decode };
