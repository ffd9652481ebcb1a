import { describe, expect, test } from "vitest";
import { compare } from "../src/measure/compare.js";
import { javascript } from "../src/measure/contender.js";
import { race } from "../src/measure/timing.js";
import { chart } from "../src/report/chart.js";
import { comparisonTable } from "../src/report/comparison-table.js";
import { markdown, verdicts } from "../src/report/render.js";

const pace = { clock: "wall", rounds: 3, sampleSeconds: 1e-4, warmUpSeconds: 0 };
const array = { data: new Float32Array(250_000).fill(1), shape: [250_000] };

/** Claims its speeds in MB/s, so that no test depends on a clock. */
function scripted(name, { decode = 100, encode = 100, size = 1000, error = 0, digest = "a" } = {}) {
  const enter = async () => ({
    decode: async (calls) => calls / decode,
    encode: async (calls) => calls / encode,
    outcome: async () => ({ size, error, digest }),
  });
  return { name, enter };
}

async function report(fields) {
  const entry = { name: "a<b", array, ...fields };
  return { title: "Title", ...comparisonTable([[entry, await compare(entry, pace)]]) };
}

test("a race takes turns, rotates who starts, and gives medians", async () => {
  const order = [];
  const trial = (name, times) => async () => {
    order.push(name);
    return times.shift();
  };
  const trials = [trial("a", [9, 1, 50, 2]), trial("b", [9, 5, 3, 4])];
  expect(await race(trials, pace)).toEqual([2, 4]);
  expect(order.join("")).toBe("ab" + "ab" + "ba" + "ab");
});

describe("a comparison", () => {
  const targets = { decode: 3, encode: 2.5, size: 1 };

  test("judges each ratio against its target", async () => {
    const ours = scripted("us", { decode: 400, encode: 200, size: 1010 });
    const result = await report({ ours, peers: [scripted("native")], targets });
    expect(markdown.section(result).split("\n").slice(2, 6)).toEqual([
      "| Case | Work | MB/s | native | Ratio | Bits/value | Size |",
      "| --- | --- | --- | --- | --- | --- | --- |",
      "| a<b | decode | 400 | 100 | 4.00× (≥ 3× met) |  |  |",
      "| a<b | encode | 200 | 100 | 2.00× (≥ 2.5× MISSED) | 0.03 | 101.00% (≤ 100% MISSED) |",
    ]);
    expect(verdicts([result])[0]).toBe("Targets: 1 met, 2 missed, 0 not measured.");
    expect(chart([result])).toMatch(/a&lt;b.*4\.0×.*2\.0×/s);
  });

  test.each([
    ["absent", { name: "native", enter: () => Promise.reject(new Error("not here")) }, /not here/],
    ["wrong", scripted("native", { error: 1 }), /an error of 1 is over 0/],
  ])("reports a reference that is %s, and judges nothing by another peer", async (_, peer, why) => {
    const result = await report({ ours: scripted("us"), peers: [peer, scripted("wasm")], targets });
    expect(result.notes).toEqual([expect.stringMatching(why)]);
    expect(verdicts([result])).toEqual(["Targets: 0 met, 0 missed, 3 not measured."]);
    expect(() => chart([result])).toThrow(/nothing to chart/);
  });

  test("gives the ratio with out beside the judged one", async () => {
    const entrant = await scripted("us", { decode: 200 }).enter();
    const enter = async () => ({ ...entrant, decodeInto: async (calls) => calls / 500 });
    const result = await report({
      ours: { name: "us", enter },
      peers: [scripted("native")],
      targets,
    });
    expect(markdown.section(result)).toContain(
      "| decode | 200 | 100 | 2.00× (≥ 3× MISSED) | 5.00× |",
    );
  });

  test("fails if our decoder leaves out unfilled", async () => {
    const ours = javascript({
      encode: () => new Uint8Array(1),
      decode: () => array.data,
      decodeInto() {},
    });
    await expect(report({ ours, peers: [] })).rejects.toThrow(/an error of 1 is over 0/);
  });

  test("fails if our bytes differ from the reference's", async () => {
    const peers = [scripted("native", { digest: "b" })];
    await expect(report({ ours: scripted("us"), peers, sameBytes: true })).rejects.toThrow(
      /differ/,
    );
  });

  test.each([
    ["goes wrong after its first call", (call) => array.data.map((x) => (call > 0 ? 2 : x))],
    ["returns too few values", () => [array.data.subarray(1)]],
  ])("fails if our decoder %s", async (_, decoded) => {
    let calls = 0;
    const ours = javascript({ encode: () => new Uint8Array(1), decode: () => decoded(calls++) });
    await expect(report({ ours, peers: [], bound: 0.5 })).rejects.toThrow(/is over 0.5/);
  });
});
