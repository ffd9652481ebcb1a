// How a number type maps to latents. src/format/number-types.ts has the same values.
export const UNSIGNED: u32 = 0;
export const SIGNED: u32 = 1;
export const FLOAT: u32 = 2;
