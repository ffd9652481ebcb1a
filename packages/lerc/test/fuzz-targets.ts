import { fixturePath, readBytes } from "@scicodecs/testing";
import { decodeRaster } from "../src/decompress.js";
import { versionOne } from "./version-one.js";

const fixture = (name) => readBytes(fixturePath("imagecodecs", `${name}.lerc`));

function fletcher32(bytes) {
  let [low, high] = [0xffff, 0xffff];
  for (let i = 0; i < bytes.length; i += 2) {
    low = (low + 256 * bytes[i] + (bytes[i + 1] ?? 0)) % 0xffff || 0xffff;
    high = (high + low) % 0xffff || 0xffff;
  }
  return high * 2 ** 16 + low;
}

/** Mends the first band's checksum. */
function repair(bytes) {
  if (bytes.length < 40 || bytes[0] !== 0x4c || bytes[6] < 3) return bytes;
  const mended = bytes.slice();
  const view = new DataView(mended.buffer);
  const size = view.getUint32(bytes[6] > 3 ? 34 : 30, true);
  view.setUint32(10, fletcher32(mended.subarray(14, size)), true);
  return mended;
}

export const targets = [
  {
    name: "lerc-blob",
    seeds: () => [versionOne(), ...["nodata", "masked-2", "masked-3", "masked-6"].map(fixture)],
    run: (bytes) => decodeRaster(bytes, 0),
    repair,
  },
];
