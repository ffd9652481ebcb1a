/** libaec's flags, which imagecodecs stores as their sum. */
export const FLAGS = {
  signed: 1,
  threeBytes: 2,
  bigEndian: 4,
  preprocess: 8,
  restricted: 16,
  padRsi: 32,
  anyBlockSize: 64,
} as const;
