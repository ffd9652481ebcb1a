import { floatpred } from "../src/index.js";

const TYPES = ["uint8", "uint16", "float32", "float64"];

export const targets = [
  {
    // Any bytes are valid, so the first two pick a layout, and encoding must give the rest back.
    name: "floatpred-layout",
    seeds: () => TYPES.map((_, type) => Uint8Array.from({ length: 386 }, (_, i) => type + i * i)),
    run(bytes) {
      const [choice = 0, last = 0] = bytes;
      const dataType = TYPES[choice % 4];
      const options = { axis: choice & 4 ? -2 : -1, dist: 1 << ((choice >> 3) % 3) };
      const rowBytes = (1 + (last % 40)) << (choice % 4);
      const rows = Math.floor(bytes.length / rowBytes);
      const coded = bytes.subarray(0, rows * rowBytes);
      const array = floatpred.decode(coded, {
        ...options,
        dataType,
        shape: [rows, 1 + (last % 40)],
      });
      if (Buffer.compare(floatpred.encode(array, options), coded)) throw new Error("not inverse");
    },
  },
];
