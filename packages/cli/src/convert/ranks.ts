// The ranks of mpirun or srun share nothing but the disk, so they meet in the staging folder.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatJson, parseJson } from "@scicodecs/containers";
import { Refusal } from "../errors.js";
import { combine, type Difference, NO_DIFFERENCE } from "../work/compare.js";
import type { Share } from "./copier.js";

/** Innermost launcher first: mpirun inside a Slurm job sees Slurm's variables too. */
const LAUNCHERS = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
  ["PMI_RANK", "PMI_SIZE"],
  ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"],
  ["SLURM_PROCID", "SLURM_NTASKS"],
];
const JOB_VARIABLES = ["PMIX_NAMESPACE", "SLURM_JOB_ID", "SLURM_STEP_ID"];

export const ALONE: Share = { rank: 0, size: 1 };

/** This process's place among those that a launcher started, if one did. */
export function launchedShare(env: NodeJS.ProcessEnv): Share | undefined {
  const shares = LAUNCHERS.map(([rank, size]) => ({
    rank: Number(env[rank]),
    size: Number(env[size]),
  }));
  return shares.find(({ rank, size }) => Number.isInteger(rank + size) && rank >= 0 && rank < size);
}

/** The same for every rank of one run of one conversion, and for no other. */
export function runId(env: NodeJS.ProcessEnv, conversion: unknown): string {
  const identity = formatJson([conversion, JOB_VARIABLES.map((name) => env[name])]);
  return createHash("sha256").update(identity).digest("hex").slice(0, 12);
}

/** No rank waits for another: the last to finish completes the output. */
export class Ranks {
  constructor(
    private readonly folder: string,
    private readonly share: Share,
  ) {}

  #file(state: "started" | "report" | "place", index = this.share.rank): string {
    return join(this.folder, `${state}-${index}`);
  }

  join(): void {
    mkdirSync(this.folder, { recursive: true });
    if (existsSync(this.#file("started"))) {
      throw new Refusal("an earlier run did not finish; its files are now removed, so run again");
    }
    writeFileSync(this.#file("started"), "");
  }

  /** A rank that fails removes the whole folder. */
  checkOthers(): void {
    if (existsSync(this.#file("started"))) return;
    throw new Refusal("another rank failed, so nothing was written");
  }

  /** Takes the first free place in the order of finishing. Even on NFS, one rank alone gets each. */
  #takePlace(): number {
    for (let place = 0; ; place++) {
      try {
        mkdirSync(this.#file("place", place));
        return place;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
      }
    }
  }

  /** For the last rank, the errors that all of them measured. For the others, undefined. */
  finish(differences: Map<string, Difference>): Map<string, Difference> | undefined {
    writeFileSync(this.#file("report"), formatJson(Object.fromEntries(differences)));
    if (this.#takePlace() < this.share.size - 1) return undefined;
    const all = new Map<string, Difference>();
    for (let rank = 0; rank < this.share.size; rank++) {
      const report = parseJson(readFileSync(this.#file("report", rank)), `rank ${rank}'s report`);
      for (const [path, difference] of Object.entries(report)) {
        all.set(path, combine(all.get(path) ?? NO_DIFFERENCE, difference as Difference));
      }
    }
    return all;
  }
}
