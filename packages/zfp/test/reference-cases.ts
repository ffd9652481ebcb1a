// Our side of the rows that fixtures/write_zfp.py makes with libzfp.
import { concatBytes } from "@scicodecs/core/internal";
import { sha256 } from "@scicodecs/testing";
import { type ZfpDataType, type ZfpMode, zfp } from "@scicodecs/zfp";
import { countBlocks } from "@scicodecs/zfp/internal";
import { arbitraryBytes, type Pattern, patchwork, sample } from "./samples.js";

export type ReferenceCase = [
  dataType: ZfpDataType,
  shape: number[],
  pattern: Pattern | "patchwork" | "arbitrary",
  seed: number,
  mode: ZfpMode,
  streamChecksum: string,
  valuesChecksum: string,
];

/** A header, and then bits that no encoder wrote. Any bits are some blocks' code. */
function arbitraryStream([dataType, shape, , seed, mode]: ReferenceCase): Uint8Array {
  const length = countBlocks(shape) * (9 * 4 ** shape.length + 8);
  return concatBytes([zfp.writeHeader({ dataType, shape, mode }), arbitraryBytes(length, seed)]);
}

function ourStream(row: ReferenceCase): Uint8Array {
  const [dataType, shape, pattern, seed, mode] = row;
  if (pattern === "arbitrary") return arbitraryStream(row);
  const array =
    pattern === "patchwork"
      ? patchwork(dataType, shape, seed)
      : sample(dataType, shape, pattern, seed);
  // A reversible block that is cut short can decode as NaN, which the checks refuse.
  return zfp.compress(array, { ...mode, check: !("expert" in mode && mode.expert.minexp < -1074) });
}

/** The same row, with the checksums of our stream and of the values that we decode it to. */
export function ourResult(row: ReferenceCase): ReferenceCase {
  const stream = ourStream(row);
  const { data } = zfp.decompress(stream);
  // libzfp drops the sign of zeros in one kind of block, which no encoder writes.
  if (row[2] === "arbitrary")
    for (let at = 0; at < data.length; at++) if (data[at] === 0) data[at] = 0;
  const checksums = [stream, data].map((view) => sha256(view).slice(0, 12));
  return [...row.slice(0, 5), ...checksums] as ReferenceCase;
}
