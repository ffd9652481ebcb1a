// BloscLZ. A control byte below 32 starts that many literals and one more. Any other holds three
// bits of a match's length and the top five of its distance.
import { copyBytes, copyMatch } from "../../lz4/kernel/copy";

const CONTINUED: usize = 7;
/** The 13-bit distance that is followed by 16 bits to add to it. */
const FAR: usize = 8191;

/** Whether the input is a stream that exactly fills the output. */
export function decodeBloscLz(input: usize, inputEnd: usize, start: usize, end: usize): bool {
  let output = start;
  // The top of the first control byte is a marker, not a length.
  store<u8>(input, load<u8>(input) & 31);
  while (input < inputEnd) {
    const control = usize(load<u8>(input++));
    if (control < 32) {
      if (control >= end - output) return false;
      inline.always(copyBytes(output, input, 32));
      input += control + 1;
      output += control + 1;
      continue;
    }
    let length = (control >> 5) + 2;
    if (control >> 5 === CONTINUED) {
      let more: usize;
      do {
        more = load<u8>(input++);
        length += more;
      } while (more === 255 && input < inputEnd && length < end);
    }
    let distance = ((control & 31) << 8) | load<u8>(input++);
    if (distance === FAR) {
      distance += (usize(load<u8>(input)) << 8) | load<u8>(input, 1);
      input += 2;
    }
    if (length > end - output || distance >= output - start) return false;
    inline.always(copyMatch(output, distance + 1, length));
    output += length;
  }
  return input === inputEnd && output === end;
}
