// Snappy's raw format: the decoded length as a varint, then elements that each start with a tag.
import { copyBytes, copyMatch } from "../../lz4/kernel/copy";

const LITERAL: usize = 0;
const SHORT_COPY: usize = 1;
const COPY: usize = 2;
/** A tag holds a count of literals up to this. Above it, it says how many bytes hold the count. */
const MOST_IN_TAG: usize = 59;

/** The address after the varint at `input`, or 0 unless its value is `expected`. */
function skipLength(input: usize, expected: usize): usize {
  let value: u64 = 0;
  for (let shift: u64 = 0; shift < 35; shift += 7) {
    const byte = load<u8>(input++);
    value |= u64(byte & 127) << shift;
    if (byte < 128) return value === u64(expected) ? input : 0;
  }
  return 0;
}

/** Whether the input is a stream that exactly fills the output. */
export function decodeSnappy(input: usize, inputEnd: usize, start: usize, end: usize): bool {
  input = skipLength(input, end - start);
  if (input === 0) return false;
  let output = start;
  while (input < inputEnd) {
    const tag = usize(load<u8>(input++));
    const kind = tag & 3;
    const next = usize(load<u32>(input));
    if (kind === LITERAL) {
      let last = tag >> 2;
      if (last > MOST_IN_TAG) {
        const countBytes = last - MOST_IN_TAG;
        last = next & (usize(0xffffffff) >>> (32 - 8 * countBytes));
        input += countBytes;
      }
      if (last >= end - output || input + last >= inputEnd) return false;
      inline.always(copyBytes(output, input, last + 1));
      input += last + 1;
      output += last + 1;
      continue;
    }
    const short = kind === SHORT_COPY;
    const length = select<usize>(((tag >> 2) & 7) + 4, (tag >> 2) + 1, short);
    const wide = select<usize>(next & 0xffff, next, kind === COPY);
    const distance = select<usize>(((tag >> 5) << 8) | (next & 255), wide, short);
    input += usize(1) << (kind - 1);
    // A distance of 0 wraps around, and so fails with those that are too long.
    if (length > end - output || distance - 1 >= output - start) return false;
    inline.always(copyMatch(output, distance, length));
    output += length;
  }
  return input === inputEnd && output === end;
}
