// Elements of `width` bytes, to and from `width` planes: planes[b][i] = elements[i][b].
import { unzip2, unzip4, unzip8, zip2, zip4, zip8 } from "./lanes";

/** How many of the elements go 16 at a time. */
function vectorCount(count: usize, width: usize): usize {
  return width === 2 || width === 4 || width === 8 ? count & ~15 : 0;
}

export function splitBytes(planes: usize, elements: usize, count: usize, width: usize): void {
  const fast = vectorCount(count, width);
  for (let i: usize = 0; i < fast; i += 16) {
    const from = elements + i * width;
    if (width === 8) {
      inline.always(unzip8(planes + i, count, from));
      continue;
    }
    const a = v128.load(from);
    const b = v128.load(from, 16);
    if (width === 2) inline.always(unzip2(planes + i, count, a, b));
    else inline.always(unzip4(planes + i, count, a, b, v128.load(from, 32), v128.load(from, 48)));
  }
  for (let byte: usize = 0; byte < width; byte++) {
    const plane = planes + byte * count;
    for (let i = fast; i < count; i++) store<u8>(plane + i, load<u8>(elements + i * width + byte));
  }
}

export function joinBytes(elements: usize, planes: usize, count: usize, width: usize): void {
  const fast = vectorCount(count, width);
  for (let i: usize = 0; i < fast; i += 16) {
    const from = planes + i;
    const to = elements + i * width;
    const a = v128.load(from);
    const b = v128.load(from + count);
    if (width === 2) {
      inline.always(zip2(to, a, b));
      continue;
    }
    const c = v128.load(from + 2 * count);
    const d = v128.load(from + 3 * count);
    if (width === 4) {
      inline.always(zip4(to, a, b, c, d));
      continue;
    }
    const e = v128.load(from + 4 * count);
    const f = v128.load(from + 5 * count);
    const g = v128.load(from + 6 * count);
    inline.always(zip8(to, a, b, c, d, e, f, g, v128.load(from + 7 * count)));
  }
  for (let byte: usize = 0; byte < width; byte++) {
    const plane = planes + byte * count;
    for (let i = fast; i < count; i++) store<u8>(elements + i * width + byte, load<u8>(plane + i));
  }
}
