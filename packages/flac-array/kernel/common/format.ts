// Constants of RFC 9639.

/** The first 15 bits of a frame. The 16th says whether block sizes vary. */
export const SYNC_CODE: u32 = 0xfff8;
export const MAX_HEADER_BYTES: i32 = 16;
export const MAX_BLOCK_SIZE: i32 = 65535;
export const MAX_ORDER: i32 = 32;
export const MAX_FIXED_ORDER: i32 = 4;

/** Channel assignments. Lower codes are the number of independent channels, less one. */
export const LEFT_SIDE: i32 = 8;
export const SIDE_RIGHT: i32 = 9;
export const MID_SIDE: i32 = 10;

/** Subframe types. The last two have the predictor's order added. */
export const CONSTANT: i32 = 0;
export const VERBATIM: i32 = 1;
export const FIXED: i32 = 8;
export const LINEAR: i32 = 31;

/** Block size codes that are followed by the size itself. */
export const BLOCK_SIZE_IN_8_BITS: i32 = 6;
export const BLOCK_SIZE_IN_16_BITS: i32 = 7;

const BIT_DEPTHS = memory.data<i8>([0, 8, 12, -1, 16, 20, 24, 32]);
const FIXED_COEFFICIENTS = memory.data<i8>([1, 0, 0, 0, 2, -1, 0, 0, 3, -3, 1, 0, 4, -6, 4, -1]);

/** 0 for the code that defers to STREAMINFO, and -1 for the reserved one. */
export function bitDepthOf(code: i32): i32 {
  return load<i8>(BIT_DEPTHS + code);
}

/** 0 for a code that stands for no size of its own. */
export function blockSizeOf(code: i32): i32 {
  if (code >= 8) return 1 << code;
  if (code >= 2 && code <= 5) return 144 << code;
  return code === 1 ? 192 : 0;
}

/** The weight of the sample `tap + 1` places back. */
export function fixedCoefficient(order: i32, tap: i32): i32 {
  return load<i8>(FIXED_COEFFICIENTS + (order - 1) * MAX_FIXED_ORDER + tap);
}

/** A side channel has one bit more than the others. */
export function isSideChannel(assignment: i32, channel: i32): bool {
  return assignment >= LEFT_SIDE && channel === (assignment === SIDE_RIGHT ? 0 : 1);
}
