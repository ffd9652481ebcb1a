import type { Inputs } from "./inputs.js";
import { type Case, type Comparison, compare } from "./measure/compare.js";
import type { Pace } from "./measure/timing.js";
import { comparisonTable } from "./report/comparison-table.js";
import type { Table } from "./report/table.js";
import { progress } from "./resources.js";

export interface Run {
  inputs: Inputs;
  pace: Pace;
  /** Shrinks the large arrays. A target that names a size is then not judged. */
  quick: boolean;
  /** Whether `--case` lets a case of this name run. */
  wants(name: string): boolean;
}

/** One table of the report: the default export of a file in cases/ or sections/. */
export interface Section {
  title: string;
  run(run: Run): Promise<Table>;
}

/** Thrown by a section that cannot run on this machine, which is reported and is no failure. */
export class Unavailable extends Error {}

/** A section that times each case against its peers. */
export function compareCases(
  title: string,
  cases: (inputs: Inputs) => Case[] | Promise<Case[]>,
): Section {
  return {
    title,
    async run({ inputs, pace, wants }) {
      const compared: [Case, Comparison][] = [];
      for (const entry of (await cases(inputs)).filter(({ name }) => wants(name))) {
        progress(`${title}: ${entry.name}`);
        compared.push([entry, await compare(entry, pace)]);
      }
      return comparisonTable(compared);
    },
  };
}
