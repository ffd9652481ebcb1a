import { seededRandom } from "@scicodecs/testing";
import { zfp } from "@scicodecs/zfp";
import { expect, test } from "vitest";

// The smaller a block's integers, the more empty planes it starts with.
test.each([[[400]], [[40, 40]], [[16, 16, 16]], [[8, 8, 8, 8]]])(
  "integers of every width come back exactly in shape %j",
  (shape) => {
    const random = seededRandom(1);
    const length = shape.reduce((count, extent) => count * extent);
    for (let width = 0; width < 63; width++) {
      const value = () => Math.floor(2 ** width * (random() - 0.5));
      const arrays = [BigInt64Array.from({ length }, () => BigInt(value()))];
      if (width < 31) arrays.push(Int32Array.from({ length }, value));
      for (const data of arrays) {
        const back = zfp.decompress(zfp.compress({ data, shape })).data;
        expect([width, back.findIndex((found, at) => found !== data[at])]).toEqual([width, -1]);
      }
    }
  },
);
