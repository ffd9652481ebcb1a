import { isDeepStrictEqual } from "node:util";
import { runInNewContext } from "node:vm";
import { CodecError, getLimits, setLimits } from "@scicodecs/core";
import { type FuzzTarget, seededRandom } from "@scicodecs/testing";
import { mutate } from "./mutate.js";

const BATCH = 250;
const HANG_MILLISECONDS = 60_000;
// Low, so that a header which claims gigabytes is refused instead of slowing the run.
const MAX_ARRAY_BYTES = 4 * 2 ** 20;
const REPEAT_EVERY = 8;

export interface Finding {
  input: Uint8Array;
  problem: string;
}

export interface Campaign {
  inputs: number;
  refused: number;
  finding?: Finding;
}

class Prober {
  readonly result: Campaign = { inputs: 0, refused: 0 };
  current: Uint8Array = new Uint8Array(0);
  readonly #seedOutcomes: unknown[];

  constructor(
    private readonly target: FuzzTarget,
    private readonly seeds: Uint8Array[],
    private readonly random: () => number,
  ) {
    this.#seedOutcomes = seeds.map((seed) => target.run(seed));
  }

  #outcomeOf(input: Uint8Array): unknown {
    try {
      return this.target.run(input);
    } catch (error) {
      if (error instanceof CodecError) return error;
      throw error;
    }
  }

  probe(): void {
    const mutated = mutate(this.seeds, this.random);
    this.current = this.random() < 0.75 ? (this.target.repair?.(mutated) ?? mutated) : mutated;
    const outcome = this.#outcomeOf(this.current);
    if (outcome instanceof CodecError) this.result.refused++;
    if (this.result.inputs++ % REPEAT_EVERY !== 0) return;

    // A result that depends on the call before it has read that call's memory.
    const seed = Math.floor(this.random() * this.seeds.length);
    if (!isDeepStrictEqual(this.#outcomeOf(this.seeds[seed]), this.#seedOutcomes[seed])) {
      throw new Error("a valid input gave another result after this one");
    }
    if (!isDeepStrictEqual(this.#outcomeOf(this.current), outcome)) {
      throw new Error("the same input gave two results");
    }
  }
}

/** Feeds a parser damaged inputs until it traps, hangs, leaks state or has had `count` of them. */
export async function fuzz(target: FuzzTarget, count: number, seed: number): Promise<Campaign> {
  const prober = new Prober(target, await target.seeds(), seededRandom(seed));
  const runBatch = (): void => {
    for (let i = 0; i < BATCH && prober.result.inputs < count; i++) prober.probe();
  };
  const limits = getLimits();
  setLimits({ maxArrayBytes: MAX_ARRAY_BYTES });
  try {
    // Only a script's timeout can interrupt a loop inside WebAssembly.
    while (prober.result.inputs < count) {
      runInNewContext("runBatch()", { runBatch }, { timeout: HANG_MILLISECONDS });
    }
    return prober.result;
  } catch (error) {
    const problem = (error as Error).stack ?? String(error);
    return { ...prober.result, finding: { input: prober.current, problem } };
  } finally {
    setLimits(limits);
  }
}
