// The ranks of mpirun or srun share nothing but the disk, so they meet in the staging folder.
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { formatJson, parseJson } from "@scicodecs/containers";
import { Refusal } from "../errors.js";
import type { Session } from "../session.js";
import { combine, type Difference, NO_DIFFERENCE } from "../work/compare.js";
import type { Share } from "./copier.js";

/** Innermost launcher first: mpirun inside a Slurm job sees Slurm's variables too. */
const LAUNCHERS = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
  ["PMI_RANK", "PMI_SIZE"],
  ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"],
];
const JOB_VARIABLES = ["PMIX_NAMESPACE", "SLURM_JOB_ID", "SLURM_STEP_ID"];

const HEARTBEAT_MS = 10_000;
const SILENCE_MS = 600_000;
const POLL_MS = 100;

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

export class Ranks {
  constructor(
    private readonly folder: string,
    private readonly share: Share,
  ) {}

  #file(state: "alive" | "done", rank = this.share.rank): string {
    return join(this.folder, `${state}-${rank}`);
  }

  join(session: Session): void {
    mkdirSync(this.folder, { recursive: true });
    if (existsSync(this.#file("alive"))) {
      throw new Refusal(
        "an earlier run was killed and left its files, which are now removed; run again",
      );
    }
    writeFileSync(this.#file("alive"), "");
    const beat = (): void => {
      this.#checkAlive();
      utimesSync(this.#file("alive"), new Date(), new Date());
    };
    const timer = setInterval(beat, HEARTBEAT_MS);
    session.defer(() => clearInterval(timer));
  }

  /** A rank that fails removes the whole folder. */
  #checkAlive(): void {
    if (!existsSync(this.#file("alive")))
      throw new Refusal("another rank failed, so nothing was written");
  }

  finish(differences: Map<string, Difference>): void {
    this.#checkAlive();
    const file = this.#file("done");
    writeFileSync(`${file}.new`, formatJson(Object.fromEntries(differences)));
    renameSync(`${file}.new`, file);
  }

  async #waitFor(rank: number): Promise<void> {
    let lastBeat: number | undefined;
    let heardAt = Date.now();
    while (!existsSync(this.#file("done", rank))) {
      this.#checkAlive();
      const beat = statSync(this.#file("alive", rank), { throwIfNoEntry: false })?.mtimeMs;
      if (beat !== lastBeat) [lastBeat, heardAt] = [beat, Date.now()];
      if (Date.now() - heardAt > SILENCE_MS) {
        throw new Refusal(
          `rank ${rank} has been silent for ten minutes; every rank must see the output's disk`,
        );
      }
      await setTimeout(POLL_MS);
    }
  }

  /** Waits for every rank, and returns the errors that they measured. */
  async gather(): Promise<Map<string, Difference>> {
    const all = new Map<string, Difference>();
    for (let rank = 0; rank < this.share.size; rank++) {
      await this.#waitFor(rank);
      const report = parseJson(
        readFileSync(this.#file("done", rank)),
        `the report of rank ${rank}`,
      );
      for (const [path, difference] of Object.entries(report)) {
        all.set(path, combine(all.get(path) ?? NO_DIFFERENCE, difference as Difference));
      }
    }
    return all;
  }
}
