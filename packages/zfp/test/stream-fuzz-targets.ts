import { bytesOf, countValues } from "@scicodecs/core/internal";
import { zfp } from "../src/index.js";
import { sample } from "./samples.js";

const TYPES = ["float32", "float64", "int32", "int64"] as const;
const SHAPES = [[21], [5, 9], [3, 4, 6], [2, 3, 4, 5]];
const MODES = [
  { reversible: true },
  { tolerance: 40 },
  { rate: 6 },
  { precision: 14 },
  { expert: { minbits: 30, maxbits: 90, maxprec: 20, minexp: -5 } },
  { expert: { minbits: 1, maxbits: 70, maxprec: 64, minexp: -1075 } },
];

const layouts = TYPES.flatMap((dataType) =>
  SHAPES.flatMap((shape) => MODES.map((mode) => ({ dataType, shape, mode }))),
);

function streams(header) {
  return layouts.map(({ dataType, shape, mode }, seed) =>
    zfp.compress(sample(dataType, shape, "smooth", seed), { ...mode, header, check: false }),
  );
}

/** What follows a stream in the kernel's memory must not reach its values. */
function decodeTwice(bytes, options) {
  const { data, bitsRead } = zfp.decompress(bytes, options);
  const followed = new Uint8Array(Math.ceil(bitsRead / 8) + 24).fill(0xff);
  followed.set(bytes.subarray(0, Math.ceil(bitsRead / 8)));
  const again = zfp.decompress(followed, options);
  if (again.bitsRead !== bitsRead || Buffer.compare(bytesOf(again.data), bytesOf(data)) !== 0) {
    throw new Error("the values depend on bytes after the stream");
  }
}

/** The input as an array of values, which must keep their bound or be refused. */
function encodeValues(bytes) {
  const [kind = 0, scale = 0] = bytes;
  const Values = kind & 1 ? Float64Array : Float32Array;
  const count = Math.floor(Math.max(bytes.length - 2, 0) / Values.BYTES_PER_ELEMENT);
  const shape = [[count], [2, count >> 1], [2, 2, count >> 2], [2, 2, 2, count >> 3]][
    (kind >> 1) & 3
  ];
  const data = new Values(countValues(shape));
  bytesOf(data).set(bytes.subarray(2, 2 + data.byteLength));
  const tolerance = Math.abs(data[0]) * 2 ** (4 - (scale % 64));
  const back = zfp.decompress(zfp.compress({ data, shape }, { tolerance })).data;
  if (tolerance > 0 && !data.every((value, at) => Math.abs(value - back[at]) <= tolerance)) {
    throw new Error(`the tolerance of ${tolerance} was not kept`);
  }
}

export const targets = [
  { name: "zfp stream", seeds: () => streams(true), run: (bytes) => decodeTwice(bytes, {}) },
  {
    // The first byte chooses the type, shape and mode.
    name: "zfp blocks",
    seeds: () => streams(false).map((bytes, index) => Uint8Array.of(index, ...bytes)),
    run: (bytes) => decodeTwice(bytes.subarray(1), layouts[(bytes[0] ?? 0) % layouts.length]),
  },
  {
    name: "zfp tolerance",
    seeds: () =>
      Array.from({ length: 16 }, (_, kind) => {
        const { data } = sample(kind & 1 ? "float64" : "float32", [32], "smooth", kind);
        return Uint8Array.of(kind, 3 * kind, ...bytesOf(data));
      }),
    run: encodeValues,
  },
];
