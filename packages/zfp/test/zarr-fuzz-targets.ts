import { checkArray, crc32c } from "@scicodecs/core/internal";
import { decodeMask, encodeMask, findHoles } from "@scicodecs/format/internal";
import { zarrCodecs } from "../src/zarr/codecs.js";

const shape = [5, 6];
const chunk = { dataType: "float32", shape, fillValue: NaN, bigEndian: false, fortranOrder: false };
const field = (isHole) =>
  checkArray({
    data: Float32Array.from({ length: 30 }, (_, i) => (isHole(i) ? NaN : i / 3)),
    shape,
  });
const fields = [field(() => false), field((i) => i >= 18 || i % 6 === 5)];

function repair(bytes) {
  if (bytes.length < 4) return bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  view.setUint32(bytes.length - 4, crc32c(bytes.subarray(0, -4)), true);
  return bytes;
}

function dialect(name, configuration) {
  const codec = zarrCodecs()[name];
  return {
    name: `Zarr ${name}`,
    seeds: () => fields.map((array) => codec.encode(array, configuration, chunk)),
    run: (bytes) => codec.decode(bytes, configuration, chunk),
    repair,
  };
}

const stripes = Float32Array.from({ length: 400 }, (_, i) =>
  i % 20 < 7 ? NaN : i < 99 ? 1 / 0 : 1,
);
const specks = stripes.map((_, i) => (Math.sin(i * i) > 0 ? NaN : 1));

export const targets = [
  dialect("zfp", { mode: "fixed_rate", rate: 9 }),
  dialect("zfp-masked", { mode: "fixed_accuracy", tolerance: 0.1 }),
  dialect("numcodecs.zfpy", { tolerance: 0.1 }),
  dialect("imagecodecs_zfp", { mode: 3, level: 14, header: false }),
  {
    name: "mask",
    seeds: () => [stripes, specks].map((values) => encodeMask(findHoles(values, null), [20, 20])),
    run: (bytes) => decodeMask(bytes, "float32", 400),
  },
];
