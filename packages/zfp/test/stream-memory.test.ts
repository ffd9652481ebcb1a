import { bytesOf, countValues, kernelMemoryBytes } from "@scicodecs/core/internal";
import { zfp } from "@scicodecs/zfp";
import { expect, test } from "vitest";
import { sample } from "./samples.js";

test("repeated calls leave the kernel's memory as it is", () => {
  const chunk = sample("float32", [8, 8, 8], "smooth", 1);
  const roundTrip = () => zfp.decompress(zfp.compress(chunk, { tolerance: 0.01 }));
  roundTrip();
  const before = kernelMemoryBytes();
  for (let call = 0; call < 5000; call++) roundTrip();
  expect(kernelMemoryBytes()).toBe(before);
});

// Incompressible, so that both the array and its stream are larger than the kernel's memory.
test.each([[[6_000_003]], [[3, 2_000_001]], [[150, 201, 203]], [[9, 10, 70, 1001]]])(
  "an array of shape %j passes through in slabs",
  (shape) => {
    const data = new Int32Array(countValues(shape));
    for (let at = 0; at < data.length; at++) data[at] = Math.imul(at, at ^ 0x9e3779b1);
    const bytes = zfp.compress({ data, shape });
    expect(Buffer.compare(bytesOf(zfp.decompress(bytes).data), bytesOf(data))).toBe(0);
    expect(kernelMemoryBytes()).toBeLessThan(20 * 2 ** 20);
  },
);
