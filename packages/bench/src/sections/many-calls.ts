import { setTimeout as pause } from "node:timers/promises";
import { largestError, quantisationBound, smoothField, timestreams } from "@scicodecs/samples";
import type { TypedArray } from "scicodecs";
import { flacArrayCodec, zfpCodec } from "scicodecs/zarr";
import { checkError } from "../measure/contender.js";
import { inFreshProcess } from "../measure/fresh-process.js";
import { watchWasmMemory } from "../measure/wasm-memory.js";
import { zarrCoder } from "../measure/zarr-coder.js";
import { atMost, type Cell, mebibytes, whole } from "../report/table.js";
import type { Section } from "../section.js";

const STEP = 0.01;
const CHUNKS = 50;
const WARM_UP_CALLS = 10_000;
// Under 11 bytes a call: less than the smallest object that could leak.
const FLAT = 2 ** 20;

const CASES = {
  "zfp, chunks of 16³": () => ({
    array: smoothField("float32", [16 * CHUNKS, 16, 16]),
    layout: { chunkShape: [16, 16, 16], codecs: [zfpCodec({ tolerance: STEP })] },
    bound: STEP,
  }),
  "flac-array, chunks of 4 × 1,000": () => {
    const array = timestreams("float32", [4 * CHUNKS, 1000]);
    const layout = { chunkShape: [4, 1000], codecs: [flacArrayCodec({ quanta: STEP })] };
    return { array, layout, bound: quantisationBound(array.data, STEP) };
  },
};

/** Memory after a warm-up, and again after this many chunks were encoded or decoded. */
export async function measureGrowth(name: keyof typeof CASES, calls: number) {
  const wasmBytes = watchWasmMemory();
  const { array, layout, bound } = CASES[name]();
  const coder = zarrCoder(layout);
  const memoryAfter = async (count: number) => {
    for (let done = 2 * CHUNKS; done <= count; done += 2 * CHUNKS) {
      const data = (await coder.decode(await coder.encode(array))) as TypedArray;
      if (done === count) checkError(largestError(array.data, data), bound, name);
    }
    // Buffers are freed a moment after the collection that finds them dead.
    for (let pass = 0; pass < 3; pass++) await pause(20, globalThis.gc?.());
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return { javascript: heapUsed + arrayBuffers, wasm: wasmBytes() };
  };
  return [await memoryAfter(WARM_UP_CALLS), await memoryAfter(calls)];
}

export default {
  title: "Memory over many calls",
  async run({ quick, wants }) {
    const calls = quick ? 10_000 : 100_000;
    const rowOf = async (name: keyof typeof CASES): Promise<Cell[]> => {
      const [before, after] = await inFreshProcess(import.meta.url, measureGrowth, name, calls);
      const cells = (["javascript", "wasm"] as const).flatMap((kind) => {
        const target = quick ? undefined : { javascript: FLAT, wasm: 0 }[kind];
        return [mebibytes(before[kind]), atMost(after[kind] - before[kind], target, mebibytes)];
      });
      return [name, ...cells];
    };
    // Nothing here is timed, so the cases can share the machine.
    const names = Object.keys(CASES) as (keyof typeof CASES)[];
    const rows = await Promise.all(names.filter(wants).map(rowOf));
    return {
      columns: ["Case", "Heap and buffers", "Growth", "Wasm memory", "Growth"],
      rows,
      notes: [`${whole(calls)} chunk calls through zarrita, half writes and half reads.`],
    };
  },
} satisfies Section;
