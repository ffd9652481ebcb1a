import { copyBytes, copyMatch } from "./copy";

const MIN_MATCH: usize = 4;
/** A length nibble of this value is continued in the bytes that follow. */
const CONTINUED: usize = 15;

let inputReached: usize = 0;

/** Where in its input the last `decodeSequences` stopped. */
export function inputStop(): usize {
  return inputReached;
}

/**
 * Decodes sequences up to the first that is not whole and valid within these bounds, which it
 * leaves to the caller, and returns the end of the output. Matches may reach back to `history`.
 */
export function decodeSequences(
  input: usize,
  inputEnd: usize,
  output: usize,
  outputEnd: usize,
  history: usize,
): usize {
  // Zeros after the input end any length that runs off it.
  v128.store(inputEnd, i64x2.splat(0));
  while (true) {
    const token = usize(load<u8>(input));
    let literals = token >> 4;
    let at = input + 1;
    if (literals < CONTINUED) {
      v128.store(output, v128.load(at));
    } else {
      let more: usize;
      do {
        more = load<u8>(at++);
        literals += more;
      } while (more === 255);
      if (at + literals > inputEnd || output + literals > outputEnd) break;
      inline.always(copyBytes(output, at, literals));
    }
    at += literals;
    const match = output + literals;
    const distance = usize(load<u16>(at));
    at += 2;
    let length = (token & 15) + MIN_MATCH;
    if (length === CONTINUED + MIN_MATCH) {
      let more: usize;
      do {
        more = load<u8>(at++);
        length += more;
      } while (more === 255 && at <= inputEnd);
    }
    // A distance of 0 wraps around, and so fails with those that are too long.
    if (at > inputEnd || match + length > outputEnd || distance - 1 >= match - history) break;
    inline.always(copyMatch(match, distance, length));
    input = at;
    output = match + length;
  }
  inputReached = input;
  return output;
}
