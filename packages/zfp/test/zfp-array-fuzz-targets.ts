import { deepStrictEqual } from "node:assert";
import { bytesOf } from "@scicodecs/core/internal";
import { ZfpArray, zfp } from "@scicodecs/zfp";
import { sample } from "./samples.js";

const fields = [
  sample("float32", [5, 6, 7], "smooth", 1),
  sample("float64", [41], "ranging", 2),
  sample("int32", [9, 6], "noise", 3),
];

export const targets = [
  {
    name: "ZfpArray",
    seeds: () =>
      fields.flatMap((field) =>
        [{ rate: 7.3 }, { precision: 12 }, {}].map((mode) => zfp.compress(field, mode)),
      ),
    run(bytes) {
      const array = ZfpArray.fromBytes(bytes, { cacheBytes: 4096 });
      deepStrictEqual(bytesOf(array.toArray().data), bytesOf(zfp.decompress(bytes).data));
      const last = array.shape.map((extent) => extent - 1);
      array.get(last);
      if (array.writable) array.set(last, 1);
      zfp.decompress(array.toBytes());
    },
  },
];
