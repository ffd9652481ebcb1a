import { bytesOf, concatBytes } from "@scicodecs/core/internal";
import { zfpFilter } from "../src/hdf5/arguments.js";
import { filter } from "../src/hdf5/filter.js";

const chunk = {
  shape: [5, 1, 3],
  dataType: "float32",
  elementSize: 4,
  bigEndian: false,
  first: true,
  byteLength: 60,
};
const values = bytesOf(Float32Array.from({ length: 15 }, (_, i) => Math.sin(i)));
const expert = { minbits: 20, maxbits: 200, maxprec: 20, minexp: -9 };
const MODES = [{}, { tolerance: 0.01 }, { rate: 6 }, { precision: 12 }, { expert }];
const STORED_BYTES = 24;

const requests = () => MODES.map((mode) => zfpFilter(mode).compression_opts);
const wordsOf = (bytes) => [...new Uint32Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 2)];

export const targets = [
  {
    name: "zfp-hdf5-request",
    seeds: () => requests().map((words) => bytesOf(Uint32Array.from(words))),
    run(bytes) {
      const stored = filter.setLocal(wordsOf(bytes), chunk);
      const stream = filter.encode(values, stored, chunk);
      try {
        return filter.decode(stream, stored, chunk);
      } catch (cause) {
        throw new Error("the filter cannot read what it wrote", { cause });
      }
    },
  },
  {
    name: "zfp-hdf5-chunk",
    seeds: () =>
      requests().map((request) => {
        const stored = new Uint32Array(STORED_BYTES / 4);
        stored.set(filter.setLocal(request, chunk));
        return concatBytes([bytesOf(stored), filter.encode(values, [...stored], chunk)]);
      }),
    run: (bytes) =>
      filter.decode(bytes.subarray(STORED_BYTES), wordsOf(bytes.subarray(0, STORED_BYTES)), chunk),
  },
];
