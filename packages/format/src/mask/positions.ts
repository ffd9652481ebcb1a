import { allocate, contiguousStride } from "@scicodecs/core/internal";
import { damagedMask, type MaskReader, MaskWriter } from "./varint.js";

const BITMAP = 0;
const RUNS = 1;

function asBitmap(holes: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(1 + Math.ceil(holes.length / 8));
  bytes[0] = BITMAP;
  for (let i = 0; i < holes.length; i++) bytes[1 + (i >>> 3)] |= holes[i] << (i & 7);
  return bytes;
}

/** Runs of agreement with the flag `lag` places earlier; undefined once they reach `limit` bytes. */
function asRuns(holes: Uint8Array, lag: number, limit: number): Uint8Array | undefined {
  const writer = new MaskWriter();
  writer.byte(RUNS);
  writer.varint(lag);
  let differing = 0;
  let start = 0;
  for (let i = 0; i < holes.length; i++) {
    const predicted = lag > 0 && i >= lag ? holes[i - lag] : 0;
    if ((holes[i] ^ predicted) === differing) continue;
    writer.varint(i - start);
    if (writer.length >= limit) return undefined;
    differing ^= 1;
    start = i;
  }
  writer.varint(holes.length - start);
  return writer.length < limit ? writer.finish() : undefined;
}

/** The shortest form. A coastline repeats in every time step, so each axis is tried as the lag. */
export function encodePositions(holes: Uint8Array, shape: readonly number[]): Uint8Array {
  const lags = contiguousStride(shape).filter((step) => step > 1 && step < holes.length);
  let best: Uint8Array | undefined;
  for (const lag of new Set([...lags, 0])) {
    best = asRuns(holes, lag, best?.length ?? 1 + Math.ceil(holes.length / 8)) ?? best;
  }
  return best ?? asBitmap(holes);
}

function readBitmap(reader: MaskReader, count: number): Uint8Array {
  const bits = reader.bytes(Math.ceil(count / 8));
  const holes = allocate("uint8", count);
  for (let i = 0; i < count; i++) holes[i] = (bits[i >>> 3] >>> (i & 7)) & 1;
  return holes;
}

function readRuns(reader: MaskReader, count: number): Uint8Array {
  const lag = reader.varint();
  const holes = allocate("uint8", count);
  for (let at = 0, differing = 0; at < count; differing ^= 1) {
    const end = at + reader.varint();
    if (end > count) throw damagedMask(`its runs pass the chunk's ${count} values`);
    if (differing) holes.fill(1, at, end);
    at = end;
  }
  if (lag > 0) for (let i = lag; i < count; i++) holes[i] ^= holes[i - lag];
  return holes;
}

export function decodePositions(reader: MaskReader, count: number): Uint8Array {
  const method = reader.byte();
  if (method === BITMAP) return readBitmap(reader, count);
  if (method === RUNS) return readRuns(reader, count);
  throw damagedMask(`its method is ${method}, not 0 or 1`);
}
