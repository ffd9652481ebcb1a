import { totalmem } from "node:os";
import { quantisationBound, smoothField, timestreams } from "@scicodecs/samples";
import { repeated } from "../arrays.js";
import { coderOf } from "../measure/coders.js";
import { checkError, javascript } from "../measure/contender.js";
import { inFreshProcess } from "../measure/fresh-process.js";
import { heavy, type Pace, race } from "../measure/timing.js";
import { watchWasmMemory } from "../measure/wasm-memory.js";
import { atMost, type Cell, mebibytes, times, whole } from "../report/table.js";
import { progress } from "../resources.js";
import { type Section, Unavailable } from "../section.js";

const STEP = 0.01;
const SLAB_MIB = 8;
const WASM_LIMIT = 64 * 2 ** 20;
const NEEDED_MEMORY = 6 * 2 ** 30;
// Time per byte may grow this much and still count as linear.
const LINEAR = 1.25;
const WORKS = ["decode", "encode"] as const;

function zfpCase() {
  const coder = coderOf({ codec: "zfp", options: { tolerance: STEP } });
  return { slab: smoothField("float32", [8, 512, 512]), coder, bound: STEP };
}

function flacCase(shape: number[]) {
  const slab = timestreams("float32", shape);
  const coder = coderOf({ codec: "flac", options: { quanta: STEP } });
  return { slab, coder, bound: quantisationBound(slab.data, STEP) };
}

const CASES = {
  "zfp, 3-D": zfpCase,
  "FLAC, many streams": () => flacCase([32, 2 ** 16]),
  "FLAC, one stream": () => flacCase([2 ** 21]),
};

/** The MB/s of each work at one size, and the WebAssembly memory at the end. */
export async function measureSize(name: keyof typeof CASES, mib: number, pace: Pace) {
  const wasmBytes = watchWasmMemory();
  const { slab, coder, bound } = CASES[name]();
  const array = repeated(slab, mib / SLAB_MIB);
  const entrant = await javascript(coder).enter(array, pace.clock);
  const seconds = await race([entrant.decode, entrant.encode], pace);
  const [decode, encode] = seconds.map((time) => array.data.byteLength / 1e6 / time);
  checkError((await entrant.outcome()).error, bound, name);
  return { decode, encode, wasmBytes: wasmBytes() };
}

export default {
  title: "Large arrays",
  async run({ pace, quick, wants }) {
    if (!quick && totalmem() < NEEDED_MEMORY) throw new Unavailable("it needs 6 GiB of memory");
    const sizes = quick ? [8, 64] : [96, 1024];
    const rows: Cell[][] = [];
    for (const name of (Object.keys(CASES) as (keyof typeof CASES)[]).filter(wants)) {
      progress(`Large arrays: ${name}`);
      // A process for each size, so that the small one never pays for freeing the large one.
      const measure = (mib: number) =>
        inFreshProcess(import.meta.url, measureSize, name, mib, {
          ...heavy(pace),
          sampleSeconds: 0,
        });
      const results = [await measure(sizes[0]), await measure(sizes[1])];
      const memory = atMost(results[1].wasmBytes, quick ? undefined : WASM_LIMIT, mebibytes);
      for (const work of WORKS) {
        const [small, large] = results.map((result) => result[work]);
        const growth = atMost(small / large, quick ? undefined : LINEAR, times);
        rows.push([
          name,
          work,
          whole(small),
          whole(large),
          growth,
          work === "encode" ? memory : "",
        ]);
      }
    }
    const atSizes = sizes.map((mib) => `MB/s at ${whole(mib)} MiB`);
    return { columns: ["Case", "Work", ...atSizes, "Time per byte", "Wasm memory"], rows };
  },
} satisfies Section;
