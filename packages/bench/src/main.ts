import { writeFileSync } from "node:fs";
import { loadSection } from "./catalogue.js";
import { fileInputs, generatedInputs } from "./inputs.js";
import { asError } from "./measure/compare.js";
import { type Options, parseOptions, USAGE } from "./options.js";
import { chart } from "./report/chart.js";
import { markdown, plainText, type Report, verdicts } from "./report/render.js";
import { describeSetup } from "./report/setup.js";
import { closeAll } from "./resources.js";
import { type Run, Unavailable } from "./section.js";

/** A section that fails is reported and sets the exit code, and the others still run. */
async function runSection(name: string, run: Run): Promise<Report> {
  let title = name;
  try {
    const section = await loadSection(name);
    title = section.title;
    const table = await section.run(run);
    return { title, ...table, ...(table.rows.length === 0 && { notes: ["No case applies."] }) };
  } catch (thrown) {
    const failed = !(thrown instanceof Unavailable);
    if (failed) {
      console.error(thrown);
      process.exitCode = 1;
    }
    const note = `${failed ? "FAILED" : "Not measured"}: ${asError(thrown).message}`;
    return { title, columns: [], rows: [], notes: [note] };
  }
}

async function benchmark(options: Options): Promise<void> {
  const { data, pace, quick, caseText } = options;
  const inputs = data ? fileInputs(data) : generatedInputs();
  const run: Run = { inputs, pace, quick, wants: (name) => name.includes(caseText) };
  const renderer = options.markdown ? markdown : plainText;
  const reports: Report[] = [];
  for (const name of options.sections) {
    const report = await runSection(name, run);
    console.log(renderer.section(report));
    reports.push(report);
  }
  console.log(renderer.section({ title: "Summary", columns: [], rows: [] }));
  console.log(renderer.list([...describeSetup(options), ...verdicts(reports)]));
  if (options.chart) writeFileSync(options.chart, chart(reports));
}

// Without a handler, an interrupt would skip the removal of scratch files.
process.once("SIGINT", () => process.exit(130));

try {
  const options = parseOptions(process.argv.slice(2));
  if (options.help) console.log(USAGE);
  else await benchmark(options);
} catch (thrown) {
  console.error(`${asError(thrown).message}; see npm run bench -- --help`);
  process.exitCode = 2;
} finally {
  await closeAll();
}
