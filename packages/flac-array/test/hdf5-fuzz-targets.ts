import { bytesOf } from "@scicodecs/core/internal";
import { flacArrayFilter } from "../src/hdf5/arguments.js";
import { filter } from "../src/hdf5/filter.js";

const chunk = {
  shape: [6],
  dataType: "float32",
  elementSize: 4,
  bigEndian: false,
  first: true,
  byteLength: 24,
};
const values = bytesOf(Float32Array.of(1, 2.5, Number.NaN, 0, -9, 4));
const OPTIONS = [{ quanta: 0.5, fillValue: -9 }, { precision: 2, level: 0 }, { quanta: 1e-3 }];

export const targets = [
  {
    name: "flac-array-hdf5-parameters",
    seeds: () =>
      OPTIONS.map((options) =>
        bytesOf(Uint32Array.from(flacArrayFilter(options).compression_opts)),
      ),
    run(bytes) {
      const words = new Uint32Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 2);
      return filter.encode(values, filter.setLocal([...words], chunk), chunk);
    },
  },
];
