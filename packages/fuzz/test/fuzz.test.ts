import { describe, expect, test } from "vitest";
import { fuzz } from "../src/campaign.js";
import { allTargets } from "../src/targets.js";

describe("the fuzzer", () => {
  const seeds = () => [Uint8Array.of(1, 2, 3, 4)];

  test("finds a read past the end", async () => {
    const run = (bytes) => new DataView(bytes.slice().buffer).getUint8(bytes[0]);
    const { finding } = await fuzz({ name: "unchecked", seeds, run }, 1000, 1);
    expect(finding.problem).toContain("RangeError");
  });

  test("finds data left by another call", async () => {
    const memory = new Uint8Array(4);
    const run = (bytes) => {
      memory.set(bytes.subarray(0, 4));
      return memory.slice();
    };
    const { finding } = await fuzz({ name: "stale", seeds, run }, 1000, 1);
    expect(finding.problem).toContain("two results");
  });
});

test.each(await allTargets())("$name withstands a short campaign", async (target) => {
  const { inputs, finding } = await fuzz(target, 1000, 7);
  expect(finding).toBeUndefined();
  expect(inputs).toBe(1000);
});
