import { sha256 } from "@scicodecs/testing";
import { type ZfpDataType, type ZfpMode, zfp } from "@scicodecs/zfp";
import { type Pattern, sample } from "./samples.js";

/** A row that fixtures/write_zfp.py makes with libzfp. */
export type ReferenceCase = [
  dataType: ZfpDataType,
  shape: number[],
  pattern: Pattern,
  seed: number,
  mode: ZfpMode,
  streamChecksum: string,
  valuesChecksum: string,
];

/** The same row, with the checksums of our stream and of the values that we decode it to. */
export function ourResult([dataType, shape, pattern, seed, mode]: ReferenceCase): ReferenceCase {
  const stream = zfp.compress(sample(dataType, shape, pattern, seed), mode);
  const { data } = zfp.decompress(stream);
  return [
    dataType,
    shape,
    pattern,
    seed,
    mode,
    sha256(stream).slice(0, 12),
    sha256(data).slice(0, 12),
  ];
}
