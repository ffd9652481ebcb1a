// Valid streams that no encoder writes: random metadata in front of random bits. They reach deltas
// on the secondary, long lookback states, tables of 2^14 states, negative bases and wrapping sums.
import { bytesPerValue } from "@scicodecs/core/internal";
import { Output } from "../src/decode/output.js";
import { PageDecoder } from "../src/decode/pages.js";
import { BitReader } from "../src/format/bit-reader.js";
import { LOOKBACKS, PRIMARY, primaryWidth, variableLayouts } from "../src/format/chunk.js";
import { fractionBits, isUsableBase } from "../src/format/number-types.js";
import { writeStream } from "../src/format/write-stream.js";
import { DATA_TYPES, randomBytes, randomOf } from "./support.js";

function dice(seed) {
  const random = randomOf(seed);
  const below = (limit) => Math.floor(random() * limit);
  const bytes = (length) => randomBytes(length, random);
  const latent = (width) => BigInt.asUintN(width, new BigUint64Array(bytes(8).buffer)[0]);
  return { below, bytes, latent, pick: (choices) => choices[below(choices.length)] };
}

function modeOf(dataType, { below, bytes, latent, pick }) {
  const size = bytesPerValue(dataType);
  const split = dataType.startsWith("float") ? ["floatMult", "floatQuant"] : ["intMult"];
  const name = pick(["classic", "dict", ...split]);
  if (name === "dict") return { name, entries: bytes(64 * size) };
  if (name === "floatQuant") return { name, k: 1 + below(fractionBits(dataType)) };
  if (name === "classic") return { name };
  for (;;) {
    const base = latent(8 * size);
    if (name === "intMult" ? base > 0n : isUsableBase(base, dataType)) return { name, base };
  }
}

function deltaOf(width, { below, latent, pick }) {
  const name = pick(["none", "consecutive", "lookback", ...(width < 64 ? ["conv1"] : [])]);
  const onSecondary = below(2) === 1;
  if (name === "none") return { name };
  if (name === "consecutive") return { name, order: 1 + below(7), onSecondary };
  if (name === "lookback") {
    const windowLog = 1 + below(17);
    return { name, windowLog, stateLog: below(Math.min(windowLog, 10) + 1), onSecondary };
  }
  const order = 1 + below(32);
  const largest = Math.floor(2 ** (width - 2) / order);
  const weights = Array.from({ length: order }, () => below(2 * largest + 1) - largest);
  const bias = BigInt.asIntN(2 * width - 2, latent(64));
  return { name, quantization: below(Math.min(2 * width, 32)), bias, weights };
}

/** The first latent that means something, and the log of their number. */
function rangeOf({ slot, width }, { dataType, mode, delta }, { pick }) {
  if (slot === LOOKBACKS) return [1n, delta.windowLog];
  if (mode.name === "dict") return [0n, 6];
  if (mode.name === "floatQuant") return [0n, slot === PRIMARY ? width - mode.k : mode.k];
  if (mode.name !== "floatMult" || slot !== PRIMARY) return [0n, width];
  // Multipliers count whole numbers, then floats, up to the last NaN, on each side of the middle.
  const fraction = fractionBits(dataType);
  const middle = 1n << BigInt(width - 1);
  const end = (middle >> 1n) - (BigInt(fraction - 2) << BigInt(fraction));
  const log = pick([fraction - 3, fraction + 2]);
  const size = 1n << BigInt(log);
  return [middle + pick([0n, -size, end - size, -end]), log];
}

function variableOf(layout, chunk, roll) {
  const { below, latent, pick } = roll;
  const { width, stateCount } = layout;
  const sizeLog = pick([0, 1, 4, 9, 12, 14]);
  const binCount = sizeLog === 0 ? 1 : 2 + below(Math.min(2 ** sizeLog - 1, 40));
  const widest = pick([0, 6, 12, 24, 40, 64]);
  const bins = Array.from({ length: binCount }, () => {
    const [first, log] = rangeOf(layout, chunk, roll);
    const offsetBits = below(Math.min(below(12) === 0 ? 64 : widest, log) + 1);
    const room = log === width ? 0n : (1n << BigInt(log)) - (1n << BigInt(offsetBits)) + 1n;
    return { weight: 1, offsetBits, lower: room ? first + (latent(64) % room) : latent(width) };
  });
  for (let left = 2 ** sizeLog - binCount; left > 0; left -= Math.ceil(left / 3)) {
    pick(bins).weight += Math.ceil(left / 3);
  }
  const deltaState = Array.from({ length: stateCount }, () => latent(width));
  const ansStates = [0, 1, 2, 3].map(() => below(2 ** sizeLog));
  return { ...layout, sizeLog, bins, deltaState, ansStates };
}

/** As many random bits as the decoder takes. A reader that takes another number fails on them. */
function batchesOf(head, { bytes }) {
  const reader = new BitReader(bytes(26 * head.count));
  reader.align = () => {};
  new PageDecoder(reader).decode(head, new Output("uint8", 0, 0));
  const batches = reader.bytes.slice(0, Math.ceil(reader.position / 8));
  if (reader.position % 8 > 0) batches[batches.length - 1] &= 2 ** (reader.position % 8) - 1;
  return batches;
}

export function arbitraryStream(seed, counts = [1, 3, 255, 256, 257, 700, 1500]) {
  const roll = dice(seed);
  const dataType = DATA_TYPES[seed % DATA_TYPES.length];
  const chunks = Array.from({ length: 1 + roll.below(2) }, () => {
    const mode = modeOf(dataType, roll);
    // Random deltas would leave the latents that the other modes have a meaning for.
    const takesAny = mode.name === "classic" || mode.name === "intMult";
    const delta = takesAny ? deltaOf(primaryWidth(mode, dataType), roll) : { name: "none" };
    const variables = variableLayouts(dataType, mode, delta).map((layout) =>
      variableOf(layout, { dataType, mode, delta }, roll),
    );
    const head = { dataType, count: roll.pick(counts), mode, delta, variables };
    return { ...head, batches: batchesOf(head, roll) };
  });
  return writeStream(dataType, chunks);
}
