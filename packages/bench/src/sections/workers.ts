import { availableParallelism } from "node:os";
import { inFreshProcess } from "../measure/fresh-process.js";
import { measurePooled, POOLED_CASES, type PooledName, WORKERS } from "../measure/pooled.js";
import type { TimingPage } from "../page/timing.js";
import { caller, openPage, timingSite } from "../peers/chromium.js";
import { atLeast, atMost, type Cell, milliseconds, times } from "../report/table.js";
import { progress } from "../resources.js";
import { type Section, Unavailable } from "../section.js";

const SPEED_UP = 1.6;
// A new worker needs a few calls to reach full speed, which must not make the median.
const MOST_ROUNDS = 9;
// What browsers call a long task.
const LONGEST_STALL = 0.05;

// In this process, collecting the garbage of the other sections would take the second core.
const inNode: typeof measurePooled = (...args) =>
  inFreshProcess(new URL("../measure/pooled.ts", import.meta.url).href, measurePooled, ...args);

const inChromium: typeof measurePooled = async (...args) => {
  const page = await openPage((await timingSite()).server.origin);
  return caller<TimingPage>(page)("measurePooled", ...args).finally(() => page.close());
};

export default {
  title: "Workers",
  async run({ pace, quick, wants }) {
    if (availableParallelism() < WORKERS) throw new Unavailable(`it needs ${WORKERS} cores`);
    const mib = quick ? 32 : 256;
    const notes = new Set([`${WORKERS} workers on ${mib} MiB of float32, by the wall clock.`]);
    const singleCalls = { ...pace, rounds: Math.min(pace.rounds, MOST_ROUNDS), sampleSeconds: 0 };
    const rows: Cell[][] = [];
    for (const [host, measure] of Object.entries({ Node: inNode, Chromium: inChromium })) {
      for (const pooledName of Object.keys(POOLED_CASES) as PooledName[]) {
        const name = `${host}, ${pooledName}`;
        if (!wants(name)) continue;
        progress(`Workers: ${name}`);
        const results = await measure(pooledName, mib, singleCalls).catch((thrown) => {
          if (!(thrown instanceof Unavailable)) throw thrown;
          notes.add(`No figure for ${host}: ${thrown.message}`);
          return [];
        });
        const stallTarget = host === "Chromium" && !quick ? LONGEST_STALL : undefined;
        for (const { work, serial, pooled, longestStall } of results) {
          rows.push([
            name,
            work,
            milliseconds(serial),
            milliseconds(pooled),
            atLeast(serial / pooled, quick ? undefined : SPEED_UP, times),
            atMost(longestStall, stallTarget, milliseconds),
          ]);
        }
      }
    }
    const columns = ["Case", "Work", "One thread", "Workers", "Ratio", "Longest main-thread stall"];
    return { columns, rows, notes: [...notes] };
  },
} satisfies Section;
