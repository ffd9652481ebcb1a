import { quantisationBound, smoothField, timestreams } from "@scicodecs/samples";
import { FlacArray, type NdArray, type ZfpModeOptions, zfp } from "scicodecs";
import { zfpCodec } from "scicodecs/zarr";
import { repeated } from "../arrays.js";
import { coderOf } from "./coders.js";
import { type Coder, checkError, javascript } from "./contender.js";
import { type Pace, race, type Trial } from "./timing.js";
import { zarrCoder } from "./zarr-coder.js";

export const WORKERS = 2;
const STEP = 0.01;
const SLAB_MIB = 8;

interface Pair {
  array: NdArray;
  serial: Coder;
  pooled: Coder;
  /** Without one, the pool must match the error of one thread. */
  bound?: number;
}

const field = (mib: number) => repeated(smoothField("float32", [8, 512, 512]), mib / SLAB_MIB);

function zfpPair(mib: number, options: ZfpModeOptions): Pair {
  const workers = WORKERS;
  return {
    array: field(mib),
    serial: coderOf({ codec: "zfp", options }),
    pooled: {
      encode: (array) => zfp.compressAsync(array, { ...options, workers }),
      decode: async (bytes: Uint8Array) => (await zfp.decompressAsync(bytes, { workers })).data,
    },
    bound: options.tolerance,
  };
}

function flacPair(mib: number): Pair {
  const slab = timestreams("float32", [32, 65536]);
  return {
    array: repeated(slab, mib / SLAB_MIB),
    serial: coderOf({ codec: "flac", options: { quanta: STEP } }),
    pooled: {
      encode: (array) => FlacArray.fromAsync(array, { quanta: STEP, workers: WORKERS }),
      decode: async (flac: FlacArray) => (await flac.toArrayAsync({ workers: WORKERS })).data,
    },
    bound: quantisationBound(slab.data, STEP),
  };
}

function zarrPair(mib: number): Pair {
  const layout = { chunkShape: [16, 128, 512], codecs: [zfpCodec({ tolerance: STEP })] };
  const [serial, pooled] = [0, WORKERS].map((workers) => zarrCoder(layout, workers));
  return { array: field(mib), serial, pooled, bound: STEP };
}

const BOTH = ["decode", "encode"] as const;

/** Only a fixed-rate zfp stream can be decoded in parallel. */
export const POOLED_CASES = {
  "zfp, fixed rate": { works: BOTH, pair: (mib: number) => zfpPair(mib, { rate: 8 }) },
  "zfp, tolerance": { works: ["encode"], pair: (mib: number) => zfpPair(mib, { tolerance: STEP }) },
  FlacArray: { works: BOTH, pair: flacPair },
  "zarrita with zfp": { works: BOTH, pair: zarrPair },
} as const;

export type PooledName = keyof typeof POOLED_CASES;

/** Times are in seconds. */
export interface PooledResult {
  work: string;
  serial: number;
  pooled: number;
  longestStall: number;
}

/** Notes, for each run of the trial, the longest wait of a timer that asks for every turn. */
function watchingStalls(trial: Trial, stalls: number[]): Trial {
  return async (calls) => {
    let last = performance.now();
    let longest = 0;
    const tick = (): void => {
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    };
    const timer = setInterval(tick, 4);
    const seconds = await trial(calls).finally(() => clearInterval(timer));
    tick();
    stalls.push(longest / 1e3);
    return seconds;
  };
}

/** One thread against the pool, by the wall clock. It runs in Node and in a page. */
export async function measurePooled(
  name: PooledName,
  mib: number,
  pace: Pace,
): Promise<PooledResult[]> {
  const { array, bound, ...coders } = POOLED_CASES[name].pair(mib);
  const one = await javascript(coders.serial).enter(array, "wall");
  const pool = await javascript(coders.pooled).enter(array, "wall");
  const results: PooledResult[] = [];
  for (const work of POOLED_CASES[name].works) {
    const stalls: number[] = [];
    const [serial, pooled] = await race([one[work], watchingStalls(pool[work], stalls)], pace);
    results.push({ work, serial, pooled, longestStall: Math.max(...stalls.slice(-pace.rounds)) });
  }
  const [expected, actual] = [await one.outcome(), await pool.outcome()];
  checkError(actual.error, bound ?? expected.error, name);
  if (actual.size !== expected.size || actual.digest !== expected.digest) {
    throw new Error(`${name}: the pool's bytes differ from those of one thread`);
  }
  return results;
}
