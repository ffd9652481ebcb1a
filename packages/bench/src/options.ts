import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { sectionNames } from "./catalogue.js";
import type { Pace } from "./measure/timing.js";

export const USAGE = `Usage: npm run bench -- [FOLDER of .npy files] [options]

  --only SECTION,…   ${sectionNames().join(", ")}
  --case TEXT        only the cases whose name contains this text
  --quick            fewer rounds, and smaller arrays where they are large
  --clock wall|cpu   cpu counts processor time, for a busy machine; the default is wall
  --markdown         print the tables as Markdown
  --chart FILE.svg   also draw the ratios to the native libraries
  --help`;

const FULL = { rounds: 15, sampleSeconds: 0.025, warmUpSeconds: 0.15 };
const QUICK = { rounds: 3, sampleSeconds: 0.015, warmUpSeconds: 0.1 };

export interface Options {
  data: string | undefined;
  sections: string[];
  caseText: string;
  quick: boolean;
  pace: Pace;
  markdown: boolean;
  chart: string | undefined;
  help: boolean;
}

// npm runs a script in the package's folder, and notes where the user was.
const userPath = (path: string | undefined) => path && resolve(process.env.INIT_CWD ?? "", path);

export function parseOptions(args: string[]): Options {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      only: { type: "string", multiple: true },
      case: { type: "string", default: "" },
      quick: { type: "boolean", default: false },
      clock: { type: "string", default: "wall" },
      markdown: { type: "boolean", default: false },
      chart: { type: "string" },
      help: { type: "boolean", default: false },
    },
  });
  const { only, quick, clock, markdown, help } = values;
  const known = sectionNames();
  const sections = only?.flatMap((names) => names.split(",")) ?? known;
  const unknown = sections.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`there is no section "${unknown}"`);
  if (clock !== "wall" && clock !== "cpu") throw new Error(`there is no clock "${clock}"`);
  if (positionals.length > 1) throw new Error(`give one folder, not ${positionals.length}`);
  return {
    data: userPath(positionals[0]),
    sections,
    caseText: values.case,
    quick,
    pace: { clock, ...(quick ? QUICK : FULL) },
    markdown,
    chart: userPath(values.chart),
    help,
  };
}
