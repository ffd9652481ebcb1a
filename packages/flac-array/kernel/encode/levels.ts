// How hard each compression level searches.

const LINEAR_ORDERS = memory.data<u8>([0, 4, 5, 6, 8, 8, 12, 12, 16]);
const PARTITION_ORDERS = memory.data<u8>([6, 6, 6, 6, 6, 6, 6, 7, 8]);
const DIVISIONS = memory.data<u8>([1, 1, 1, 1, 1, 1, 2, 2, 3]);

export const MAX_LINEAR_ORDER: i32 = 16;
export const MAX_PARTITIONS: i32 = 256;
export const LARGEST_BLOCK: i32 = 16384;

/** The longest linear predictor to try; 0 for fixed predictors only. */
export let linearOrderLimit: i32 = 0;
export let partitionOrderLimit: i32 = 0;
/** Predictors are fitted to the whole block, to each half, and so on up to this many parts. */
export let divisionLimit: i32 = 0;
export let triesUnwindowed = false;

export function setLevel(level: i32): void {
  linearOrderLimit = load<u8>(LINEAR_ORDERS + level);
  partitionOrderLimit = load<u8>(PARTITION_ORDERS + level);
  divisionLimit = load<u8>(DIVISIONS + level);
  triesUnwindowed = level >= 7;
}
