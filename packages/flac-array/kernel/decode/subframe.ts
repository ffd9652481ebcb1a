import {
  CONSTANT,
  FIXED,
  fixedCoefficient,
  LINEAR,
  MAX_BLOCK_SIZE,
  MAX_FIXED_ORDER,
  MAX_ORDER,
  VERBATIM,
} from "../common/format";
import { readSigned, readSignedRun, readUnary, readUnsigned } from "./bit-reader";
import { readResidual } from "./residual";

export const MAX_SUBFRAMES: i32 = 8;

/** Room for vector loops to run past a block's end. The odd size keeps planes apart in the cache. */
export const PLANE_BYTES: i32 = (MAX_BLOCK_SIZE + 73) * 8;
const PLANES = memory.data(MAX_SUBFRAMES * PLANE_BYTES, 64);
const COEFFICIENTS = memory.data(MAX_SUBFRAMES * MAX_ORDER * 8, 16);

/**
 * One channel of one frame. Samples are doubles, which hold a 33-bit side channel and the sum of
 * 32 products with it exactly.
 */
@unmanaged
export class Subframe {
  /** The warm-up samples and then the residual, until prediction turns it into samples. */
  plane: usize;
  /** Doubles, already divided by 2^shift. The first weighs the latest sample. */
  coefficients: usize;
  blockSize: i32;
  /** 0 if there is nothing to predict. */
  order: i32;
  wastedBits: i32;
  /** Only the first sample is in the plane, until `finishSamples`. */
  isConstant: bool;
  isFixed: bool;
}

const SUBFRAME_BYTES: i32 = 32;
const SUBFRAMES = memory.data(MAX_SUBFRAMES * SUBFRAME_BYTES, 16);

export function subframeAt(index: i32): Subframe {
  return changetype<Subframe>(SUBFRAMES + index * SUBFRAME_BYTES);
}

for (let index = 0; index < MAX_SUBFRAMES; index++) {
  subframeAt(index).plane = PLANES + index * PLANE_BYTES;
  subframeAt(index).coefficients = COEFFICIENTS + index * MAX_ORDER * 8;
}

function setFixedCoefficients(subframe: Subframe): void {
  for (let tap = 0; tap < subframe.order; tap++) {
    store<f64>(subframe.coefficients + tap * 8, <f64>fixedCoefficient(subframe.order, tap));
  }
}

function readCoefficients(subframe: Subframe): bool {
  const precision = readUnsigned(4) + 1;
  const shift = <i32>readSigned(5);
  if (precision > 15 || shift < 0) return false;
  const scale = 1 / <f64>(1 << shift);
  for (let tap = 0; tap < subframe.order; tap++) {
    store<f64>(subframe.coefficients + tap * 8, <f64>readSigned(precision) * scale);
  }
  return true;
}

function readPredicted(subframe: Subframe, kind: i32, width: i32): bool {
  const isFixed = kind >= FIXED && kind <= FIXED + MAX_FIXED_ORDER;
  const order = kind - (isFixed ? FIXED : LINEAR);
  if ((!isFixed && (order < 1 || order > MAX_ORDER)) || order > subframe.blockSize) return false;
  subframe.order = order;
  subframe.isFixed = isFixed;
  readSignedRun(subframe.plane, order, width);
  if (isFixed) setFixedCoefficients(subframe);
  else if (!readCoefficients(subframe)) return false;
  return readResidual(subframe.plane, subframe.blockSize, order);
}

/** False if the subframe is invalid. The caller checks for the end of the input. */
export function readSubframe(subframe: Subframe, blockSize: i32, bitDepth: i32): bool {
  // The leading bit must be zero; read with the type, it gives one that does not exist.
  const kind = readUnsigned(7);
  const wastedBits: u32 = readUnsigned(1) === 0 ? 0 : readUnary() + 1;
  if (wastedBits >= <u32>bitDepth) return false;
  const width = bitDepth - wastedBits;
  subframe.blockSize = blockSize;
  subframe.wastedBits = wastedBits;
  subframe.order = 0;
  subframe.isConstant = kind === CONSTANT;
  if (kind === CONSTANT) readSignedRun(subframe.plane, 1, width);
  else if (kind === VERBATIM) readSignedRun(subframe.plane, blockSize, width);
  else return readPredicted(subframe, kind, width);
  return true;
}

function scaleOf(subframe: Subframe): f64 {
  return <f64>((<i64>1) << subframe.wastedBits);
}

export function constantOf(subframe: Subframe): f64 {
  return load<f64>(subframe.plane) * scaleOf(subframe);
}

/** After prediction: repeats a constant, and puts back wasted bits. */
export function finishSamples(subframe: Subframe): void {
  const plane = subframe.plane;
  const end = plane + subframe.blockSize * 8;
  if (subframe.isConstant) {
    const value = f64x2.splat(constantOf(subframe));
    for (let at = plane; at < end; at += 16) v128.store(at, value);
  } else if (subframe.wastedBits > 0) {
    const scale = f64x2.splat(scaleOf(subframe));
    for (let at = plane; at < end; at += 16) v128.store(at, f64x2.mul(v128.load(at), scale));
  }
}
