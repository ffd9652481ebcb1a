import { CONSTANT, FIXED, LINEAR, VERBATIM } from "../common/format";
import { writeSigned, writeSignedRun, writeUnary, writeUnsigned } from "./bit-writer";
import { best } from "./candidate";
import { isConstant, removeWastedBits } from "./planes";
import { writeResidual } from "./rice";
import { findPredictor } from "./search";

function writeHeader(kind: i32, wastedBits: i32): void {
  writeUnsigned((kind << 1) | <i32>(wastedBits > 0), 8);
  if (wastedBits > 0) writeUnary(wastedBits - 1);
}

function writePredicted(plane: usize, count: i32, width: i32, wastedBits: i32): void {
  const isLinear = best.precision > 0;
  writeHeader((isLinear ? LINEAR : FIXED) + best.order, wastedBits);
  writeSignedRun(plane, best.order, width);
  if (isLinear) {
    writeUnsigned(best.precision - 1, 4);
    writeUnsigned(best.shift, 5);
    writeSignedRun(best.coefficients, best.order, best.precision);
  }
  writeResidual(best, count);
}

/** Writes a plane in its smallest form, and may change it. */
export function writeSubframe(plane: usize, count: i32, bitDepth: i32): void {
  if (isConstant(plane, count)) {
    writeHeader(CONSTANT, 0);
    writeSigned(load<i32>(plane), bitDepth);
    return;
  }
  const wastedBits = removeWastedBits(plane, count);
  const width = bitDepth - wastedBits;
  if (findPredictor(plane, count, width)) {
    writePredicted(plane, count, width, wastedBits);
  } else {
    writeHeader(VERBATIM, wastedBits);
    writeSignedRun(plane, count, width);
  }
}
