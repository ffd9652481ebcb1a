import { flacCases } from "../cases/flac.js";
import { asError, type Case } from "../measure/compare.js";
import { type Contender, checkError } from "../measure/contender.js";
import { atMost, type Cell, percent } from "../report/table.js";
import type { Section } from "../section.js";

const LEVELS = [0, 1, 2, 3, 4, 5, 6, 7, 8];

async function sizeOf(contender: Contender, { array, bound = 0, name }: Case): Promise<number> {
  const { size, error } = await (await contender.enter(array, "wall")).outcome();
  checkError(error, bound, name);
  return size;
}

export default {
  title: "FLAC size at each level, relative to flacarray's",
  async run({ inputs, wants }) {
    const notes = new Set<string>();
    const columns = ["Level"];
    const rows: Cell[][] = [];
    for (const level of LEVELS) {
      const cases = flacCases(inputs, level).filter(({ name }) => wants(name));
      if (level === 0) columns.push(...cases.map(({ name }) => name));
      const row: Cell[] = [`level ${level}`];
      for (const entry of cases) {
        const ours = await sizeOf(entry.ours, entry);
        const theirs = await sizeOf(entry.peers[0], entry).catch((thrown) => {
          notes.add(`No figure for flacarray: ${asError(thrown).message}`);
          return undefined;
        });
        row.push(atMost(theirs && ours / theirs, 1.01, percent));
      }
      if (cases.length > 0) rows.push(row);
    }
    return { columns, rows, notes: [...notes] };
  },
} satisfies Section;
