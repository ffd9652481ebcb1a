import { bytesOf, bytesPerValue, valuesOf } from "@scicodecs/core/internal";
import { pcodec } from "../src/index.js";
import { arbitraryStream } from "./arbitrary-streams.js";
import {
  choicesFor,
  DATA_TYPES,
  decode,
  encode,
  fixtures,
  PATTERNS,
  sameBits,
  sample,
} from "./support.js";

/** What follows a stream in the kernel's memory must not reach its values. */
function decodeTwice(bytes) {
  const { data, bytesRead } = decode(bytes);
  const followed = new Uint8Array(bytesRead + 24).fill(0xff);
  followed.set(bytes.subarray(0, bytesRead));
  const again = decode(followed);
  if (again.bytesRead !== bytesRead || !sameBits(again.data, data)) {
    throw new Error("the values depend on bytes after the stream");
  }
}

/** Two bytes choose the type and the options, and the rest are values, which must come back. */
function encodeValues(bytes) {
  const [first = 0, second = 0] = bytes;
  const dataType = DATA_TYPES[first % DATA_TYPES.length];
  const { modes, deltas } = choicesFor(dataType);
  const options = {
    level: (first >> 4) % 13,
    mode: modes[(second & 15) % modes.length],
    delta: deltas[(second >> 4) % deltas.length],
  };
  const rest = bytes.subarray(2);
  const whole = rest.subarray(0, rest.length - (rest.length % bytesPerValue(dataType)));
  const data = valuesOf(whole, dataType === "float16" ? "uint16" : dataType);
  // Any failure is a finding here, even a CodecError.
  let isKept = false;
  try {
    const stream = encode(data, dataType, options);
    isKept = sameBits(pcodec.decompress(stream, { float16Bits: true }).data, data);
  } catch (cause) {
    throw new Error("valid values were refused", { cause });
  }
  if (!isKept) throw new Error("the values changed");
}

export const targets = [
  {
    name: "pcodec stream",
    seeds: () => [
      ...fixtures().map(({ bytes }) => bytes),
      ...Array.from({ length: 66 }, (_, seed) => arbitraryStream(seed, [1, 9, 260])),
    ],
    run: decodeTwice,
  },
  {
    name: "pcodec values",
    seeds: () =>
      Array.from({ length: 176 }, (_, seed) => {
        const dataType = DATA_TYPES[seed % DATA_TYPES.length];
        const data = sample(dataType, 12 + (seed % 70), PATTERNS[seed % PATTERNS.length], seed);
        return Uint8Array.of(seed, seed % 3 === 0 ? 0 : 37 * seed, ...bytesOf(data));
      }),
    run: encodeValues,
  },
];
