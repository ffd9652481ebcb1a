import {
  position,
  recent,
  resumeAt,
  storeBits,
  WORD_BITS,
  writeSignedRun,
  writeUnary,
  writeUnsigned,
} from "./bit-writer";
import { Candidate, ESCAPED, parametersOf } from "./candidate";

/** Writes one code of any length. */
function writeCode(folded: u32, parameter: u32): void {
  writeUnary(folded >> parameter);
  if (parameter > 0) writeUnsigned(folded & ((1 << parameter) - 1), parameter);
}

/** A code is a one and the remainder, after as many zeros as the quotient. */
function append(bits: u64, folded: u32, length: u32, marker: u32): u64 {
  return (bits << length) | ((folded & (marker - 1)) | marker);
}

/**
 * Writes `size` codes with each store, on the bet that they fit in a word. Stops at the first
 * group that does not, or when fewer than `size` are left, and returns where.
 */
function writeGroups(start: usize, end: usize, parameter: u32, size: u32): usize {
  const marker: u32 = 1 << parameter;
  const fixedBits = parameter + 1;
  let bits = recent;
  let bit = position;
  let at = start;
  for (; at + size * 4 <= end; at += size * 4) {
    let length = (load<u32>(at) >> parameter) + fixedBits;
    let width = length;
    let longer = append(bits, load<u32>(at), length, marker);
    if (size > 1) {
      length = (load<u32>(at, 4) >> parameter) + fixedBits;
      width += length;
      longer = append(longer, load<u32>(at, 4), length, marker);
    }
    if (size > 2) {
      length = (load<u32>(at, 8) >> parameter) + fixedBits;
      width += length;
      longer = append(longer, load<u32>(at, 8), length, marker);
    }
    if (size > 3) {
      length = (load<u32>(at, 12) >> parameter) + fixedBits;
      width += length;
      longer = append(longer, load<u32>(at, 12), length, marker);
    }
    if (width > WORD_BITS) break;
    bits = longer;
    storeBits(bits, bit, width);
    bit += width;
  }
  resumeAt(bit, bits);
  return at;
}

// A function for each size, or the optimiser merges the loops again.
function writeFours(start: usize, end: usize, parameter: u32): usize {
  return inline.always(writeGroups(start, end, parameter, 4));
}

function writeThrees(start: usize, end: usize, parameter: u32): usize {
  return inline.always(writeGroups(start, end, parameter, 3));
}

function writeTwos(start: usize, end: usize, parameter: u32): usize {
  return inline.always(writeGroups(start, end, parameter, 2));
}

function writeShortCodes(start: usize, end: usize, parameter: u32): usize {
  if (parameter <= 10) return writeFours(start, end, parameter);
  if (parameter <= 14) return writeThrees(start, end, parameter);
  if (parameter <= 23) return writeTwos(start, end, parameter);
  return inline.always(writeGroups(start, end, parameter, 1));
}

function writeRicePartition(start: usize, end: usize, parameter: u32): void {
  for (let at = start; at < end; at += 4) {
    at = writeShortCodes(at, end, parameter);
    if (at < end) writeCode(load<u32>(at), parameter);
  }
}

function writeEscapedPartition(start: usize, end: usize, width: u32): void {
  writeUnsigned(width, 5);
  if (width === 0) return;
  for (let at = start; at < end; at += 4) {
    const folded = load<u32>(at);
    store<u32>(at, (folded >> 1) ^ -(folded & 1));
  }
  writeSignedRun(start, <i32>(end - start) >> 2, width);
}

export function writeResidual(candidate: Candidate, count: i32): void {
  const parameterBits = candidate.parameterBits;
  const partitionBytes = (count >> candidate.partitionOrder) * 4;
  writeUnsigned(parameterBits - 4, 2);
  writeUnsigned(candidate.partitionOrder, 4);
  let start = candidate.residual + candidate.order * 4;
  for (let index = 0; index < 1 << candidate.partitionOrder; index++) {
    const end = candidate.residual + (index + 1) * partitionBytes;
    const parameter = <i32>load<u8>(parametersOf(candidate, candidate.partitionOrder) + index);
    const isEscaped = parameter >= ESCAPED;
    writeUnsigned(isEscaped ? (1 << parameterBits) - 1 : parameter, parameterBits);
    if (isEscaped) writeEscapedPartition(start, end, parameter - ESCAPED);
    else writeRicePartition(start, end, parameter);
    start = end;
  }
}
