// Each function turns the `count` elements of `width` bytes in `given` around, with `spare` as a
// second buffer, and returns the one that holds the result. Both need 128 bytes of slack.
import { joinBits, splitBits } from "./bits";
import { joinBytes, splitBytes } from "./bytes";

export function shuffleBytes(given: usize, spare: usize, count: usize, width: usize): usize {
  splitBytes(spare, given, count, width);
  return spare;
}

export function unshuffleBytes(given: usize, spare: usize, count: usize, width: usize): usize {
  joinBytes(spare, given, count, width);
  return spare;
}

/** `count` is a multiple of 8, above 0. */
export function shuffleBits(given: usize, spare: usize, count: usize, width: usize): usize {
  const planes = width === 1 ? given : shuffleBytes(given, spare, count, width);
  const rows = width === 1 ? spare : given;
  for (let at: usize = 0; at < count * width; at += count) {
    splitBits(rows + at, planes + at, count / 8);
  }
  return rows;
}

export function unshuffleBits(given: usize, spare: usize, count: usize, width: usize): usize {
  for (let at: usize = 0; at < count * width; at += count) {
    joinBits(spare + at, given + at, count / 8);
  }
  return width === 1 ? spare : unshuffleBytes(spare, given, count, width);
}
