// Each byte is stored as its difference from the byte `step` before it. Both directions find the
// plain bytes that precede a run in front of it, and may overrun its end by a vector.

export function subtract(plain: usize, coded: usize, length: usize, step: usize): void {
  for (let i: usize = 0; i < length; i += 16) {
    v128.store(coded + i, i8x16.sub(v128.load(plain + i), v128.load(plain + i - step)));
  }
}

const lastOfEachLane = memory.data(16, 16);

/** Prepares `accumulate` for a step: each byte's nearest forerunner in the vector before. */
export function prepareStep(step: usize): void {
  if (step >= 16) return;
  for (let i: usize = 0; i < 16; i++) store<u8>(lastOfEachLane + i, 16 - step + (i % step));
}

/** `plain[i] = coded[i] + plain[i - step]`. */
export function accumulate(coded: usize, plain: usize, length: usize, step: usize): void {
  if (step >= 16) {
    for (let i: usize = 0; i < length; i += 16) {
      v128.store(plain + i, i8x16.add(v128.load(coded + i), v128.load(plain + i - step)));
    }
    return;
  }
  // A prefix sum in four doublings. A negative index selects zero.
  const shift = i8x16.splat(<i8>step);
  const by1 = i8x16.sub(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), shift);
  const by2 = i8x16.sub(by1, shift);
  const by4 = i8x16.sub(by2, i8x16.shl(shift, 1));
  const by8 = i8x16.sub(by4, i8x16.shl(shift, 2));
  const carry = v128.load(lastOfEachLane);
  let previous = v128.load(plain - 16);
  for (let i: usize = 0; i < length; i += 16) {
    let sums = v128.load(coded + i);
    sums = i8x16.add(sums, i8x16.swizzle(sums, by1));
    sums = i8x16.add(sums, i8x16.swizzle(sums, by2));
    sums = i8x16.add(sums, i8x16.swizzle(sums, by4));
    sums = i8x16.add(sums, i8x16.swizzle(sums, by8));
    previous = i8x16.add(sums, i8x16.swizzle(previous, carry));
    v128.store(plain + i, previous);
  }
}
