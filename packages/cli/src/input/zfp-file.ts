import { statSync, writeFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import {
  asBytes,
  bytesPerValue,
  cellsOf,
  countValues,
  gridOf,
  wholeRegion,
} from "@scicodecs/containers";
import { zfp } from "scicodecs";
import { Refusal } from "../errors.js";
import { readPart } from "../files.js";
import { type FlatFile, writeFlat } from "../flat-file.js";
import type { Session } from "../session.js";
import { discarded } from "../work/garbage.js";
import { consecutiveTile } from "../work/tiles.js";

export const ZFP_HEADER_BYTES = 24;
const PIECE_VALUES = 2 ** 19;

/** Pieces of an array whose blocks follow one another in its zfp stream. */
export function zfpPiece(shape: number[]): number[] {
  return consecutiveTile(
    shape,
    shape.map(() => 4),
    PIECE_VALUES,
  );
}

/** A zfp stream can only be read from its start, so it is unpacked, piece by piece, to a file. */
export async function spoolZfp(path: string, session: Session): Promise<FlatFile> {
  const { shape, dataType, mode, headerBits } = zfp.readHeader(readPart(path, 0, ZFP_HEADER_BYTES));
  const { size } = statSync(path);
  const block = shape.map(() => 4);
  const blockValues = countValues(block);
  const width = bytesPerValue(dataType);
  const leastBits =
    "rate" in mode ? mode.rate * blockValues : "expert" in mode ? mode.expert.minbits : 1;
  const mostBits = Math.max(leastBits, 32 + (8 * width + 1) * blockValues);
  const blocksIn = (extents: number[]): number => countValues(gridOf(extents, block));
  const cutShort = new Refusal(
    "the zfp stream ends before its array does; it is cut short or damaged",
  );
  if (headerBits + blocksIn(shape) * leastBits > 8 * size) throw cutShort;

  const flat = { path: session.scratchFile(), dataType, shape, dataOffset: 0 };
  writeFileSync(flat.path, "");
  const advance = session.progress("Unpacking", countValues(shape) * width);
  let bit = headerBits;
  for (const piece of cellsOf(wholeRegion(shape), zfpPiece(shape))) {
    const byte = Math.floor(bit / 8);
    const bytes = readPart(path, byte, Math.ceil((blocksIn(piece.shape) * mostBits) / 8) + 1);
    const layout = { header: false, shape: piece.shape, dataType, mode, bitOffset: bit % 8 };
    let decoded: ReturnType<typeof zfp.decompress>;
    try {
      decoded = zfp.decompress(bytes, layout);
    } catch (error) {
      throw (error as { code?: string }).code === "corrupt_data" ? cutShort : error;
    }
    writeFlat(flat, piece, asBytes(decoded.data));
    bit = 8 * byte + decoded.bitsRead;
    advance(decoded.data.byteLength);
    discarded(decoded.data.byteLength);
    await setImmediate();
  }
  // More than a word of padding means damage, or a second stream that would be dropped.
  const spare = size - Math.ceil(bit / 64) * 8;
  if (spare <= 8) return flat;
  throw new Refusal(
    `${spare} bytes follow the zfp stream; the file is damaged, or holds several streams`,
  );
}
