// Writes FLAC one bit at a time, making at random every choice that RFC 9639 allows.
// It shares nothing with the kernels, and the interop tests have the flac tool check it.
import { seededRandom } from "@scicodecs/testing";

const FIXED_WEIGHTS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];
const DEPTH_CODES = { 8: 1, 12: 2, 16: 4, 20: 5, 24: 6, 32: 7 };
const [LEFT_SIDE, SIDE_RIGHT, MID_SIDE] = [8, 9, 10];

function crc(bytes, polynomial, width) {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << (width - 8);
    for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (((sum >> (width - 1)) & 1) * polynomial);
  }
  return sum;
}

export const crc8 = (bytes) => crc(bytes, 0x107, 8);
export const crc16 = (bytes) => crc(bytes, 0x18005, 16);

export class Bits {
  bytes = [];
  length = 0;

  put(value, width) {
    for (let place = width - 1; place >= 0; place--, this.length++) {
      const bit = Math.floor(value / 2 ** place) & 1;
      this.bytes[this.length >> 3] |= bit << (7 - (this.length & 7));
    }
    return this;
  }

  unary(zeros) {
    for (let i = 0; i < zeros; i++) this.put(0, 1);
    return this.put(1, 1);
  }
}

export function metadata({ blockSize, channels, bitDepth, total = 0, smallestBlock = blockSize }) {
  const bits = new Bits().put(0x664c6143, 32).put(0x80, 8).put(34, 24);
  bits.put(smallestBlock, 16).put(blockSize, 16).put(0, 48).put(44100, 20);
  bits.put(channels - 1, 3).put(bitDepth - 1, 5);
  return bits.put(total, 36).put(0, 128).bytes;
}

/** `body` writes the subframes. */
export function frame({ number, size, assignment = 0, depthCode = 7, isVariable = false }, body) {
  const bits = new Bits().put(0xfff8 + Number(isVariable), 16).put(size <= 256 ? 6 : 7, 4);
  bits.put(9, 4).put(assignment, 4).put(depthCode, 3).put(0, 1);
  const following = number < 128 ? 0 : Math.ceil((Math.log2(number + 1) - 6) / 5);
  bits.put((following && 0xff80 >> following) | (number >> (6 * following)), 8);
  for (let i = following - 1; i >= 0; i--) bits.put(2, 2).put(number >> (6 * i), 6);
  bits.put(size - 1, size <= 256 ? 8 : 16).put(crc8(bits.bytes), 8);
  body(bits);
  return bits.put(0, -bits.length & 7).put(crc16(bits.bytes), 16).bytes;
}

function writePartition(bits, residuals, parameterBits, below) {
  const folded = residuals.map((value) => (value < 0 ? -2 * value - 1 : 2 * value));
  const width = 32 - Math.clz32(folded.reduce((a, b) => Math.max(a, b), 0));
  const escapeCode = 2 ** parameterBits - 1;
  if (width < 32 && below(4) === 0) {
    bits.put(escapeCode, parameterBits).put(width, 5);
    for (const value of residuals) bits.put(value, width);
    return;
  }
  // Sometimes far too small, for codes that are longer than a word.
  const parameter = Math.min(Math.max(width - below(below(4) ? 4 : 8), 0), escapeCode - 1);
  bits.put(parameter, parameterBits);
  for (const value of folded) bits.unary(Math.floor(value / 2 ** parameter)).put(value, parameter);
}

function writeResidual(bits, residuals, order, below) {
  const size = residuals.length + order;
  let partitionOrder = below(7);
  while (size % 2 ** partitionOrder || size >> partitionOrder <= order) partitionOrder--;
  const method = residuals.some((value) => Math.abs(value) > 2 ** 17) ? 1 : below(2);
  bits.put(method, 2).put(partitionOrder, 4);
  const length = size >> partitionOrder;
  for (let end = length - order; end <= residuals.length; end += length) {
    writePartition(bits, residuals.slice(Math.max(end - length, 0), end), 4 + method, below);
  }
}

function randomPredictor(size, below) {
  if (size === 1 || below(2)) return { weights: FIXED_WEIGHTS[below(Math.min(5, size))], shift: 0 };
  const precision = 1 + below(15);
  const length = 1 + below(Math.min(below(2) ? 8 : 32, size - 1));
  const weights = Array.from({ length }, () => below(2 ** precision) - 2 ** (precision - 1));
  return { weights, precision, shift: Math.min(Math.max(precision - 2 + below(5), 0), 15) };
}

function writeSubframe(bits, values, depth, below) {
  let wasted = 0;
  while (wasted < depth - 1 && values.every((value) => value % 2 ** (wasted + 1) === 0)) wasted++;
  const samples = values.map((value) => value / 2 ** wasted);
  const start = (kind, count) => {
    bits.put(kind, 7).put(Number(wasted > 0), 1);
    if (wasted > 0) bits.unary(wasted - 1);
    for (const sample of samples.slice(0, count)) bits.put(sample, depth - wasted);
  };
  if (samples.every((sample) => sample === samples[0]) && below(2)) return start(0, 1);
  const { weights, precision, shift } = randomPredictor(samples.length, below);
  const order = weights.length;
  const residuals = samples.slice(order).map((sample, i) => {
    const sum = weights.reduce(
      (total, weight, j) => total + weight * samples[i + order - 1 - j],
      0,
    );
    return sample - Math.floor(sum / 2 ** shift);
  });
  if (below(8) === 0 || residuals.some((value) => Math.abs(value) >= 2 ** 31)) return start(1);
  start((precision ? 31 : 8) + order, order);
  if (precision) bits.put(precision - 1, 4).put(shift, 5);
  if (precision) for (const weight of weights) bits.put(weight, precision);
  writeResidual(bits, residuals, order, below);
}

function randomChannel(size, bitDepth, below) {
  const half = 2 ** (bitDepth - 1);
  const spread = 2 ** below(bitDepth + 2);
  const centre = [0, -half, half, below(2 * half) - half][below(4)];
  const unit = below(4) ? 1 : 2 ** below(bitDepth);
  return Array.from({ length: size }, () => {
    const sample = Math.min(Math.max(centre + below(spread) - (spread >>> 1), -half), half - 1);
    return Math.floor(sample / unit) * unit;
  });
}

function decorrelate([left, right, ...others], assignment) {
  if (assignment < LEFT_SIDE) return right ? [left, right, ...others] : [left];
  const side = left.map((sample, i) => sample - right[i]);
  if (assignment === SIDE_RIGHT) return [side, right];
  const mid = left.map((sample, i) => Math.floor((sample + right[i]) / 2));
  return [assignment === MID_SIDE ? mid : left, side];
}

/** A valid file and its interleaved samples. */
export function randomFile(seed, { bitDepth, channels, frames = 3, blockSize = 64, isVariable }) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const parts = [];
  const samples = [];
  for (let index = 0; index < frames; index++) {
    const least = index === frames - 1 ? 1 : isVariable ? 16 : blockSize;
    const size = least + below(blockSize - least + 1);
    const planes = Array.from({ length: channels }, () => randomChannel(size, bitDepth, below));
    const assignment =
      channels === 2 ? [1, LEFT_SIDE, SIDE_RIGHT, MID_SIDE][below(4)] : channels - 1;
    const side = assignment < LEFT_SIDE ? -1 : Number(assignment !== SIDE_RIGHT);
    const number = isVariable ? samples.length / channels : index;
    const depthCode = (below(4) && DEPTH_CODES[bitDepth]) || 0;
    const body = (bits) => {
      decorrelate(planes, assignment).forEach((plane, channel) => {
        writeSubframe(bits, plane, bitDepth + Number(channel === side), below);
      });
    };
    parts.push(frame({ number, size, assignment, depthCode, isVariable }, body));
    for (let i = 0; i < size; i++) samples.push(...planes.map((plane) => plane[i]));
  }
  const total = samples.length / channels;
  const smallestBlock = isVariable ? 16 : blockSize;
  const head = metadata({ blockSize, smallestBlock, channels, bitDepth, total });
  return { bytes: Uint8Array.from(head.concat(...parts)), data: Int32Array.from(samples) };
}
