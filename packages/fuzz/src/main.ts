// npm run fuzz -- [--inputs 1000000] [--seed 1] [A TARGET'S NAME, OR PART OF ONE ...]
import { mkdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { checkInteger } from "@scicodecs/core/internal";
import { fuzz } from "./campaign.js";
import { allTargets } from "./targets.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { inputs: { type: "string", default: "1e6" }, seed: { type: "string", default: "1" } },
});
const count = checkInteger(Number(values.inputs), "--inputs", 1);
const seed = checkInteger(Number(values.seed), "--seed", 0);

const all = await allTargets();
const names = all.map(({ name }) => name);
const selects = (text: string, name: string): boolean =>
  names.includes(text) ? name === text : name.includes(text);
const chosen = all.filter(
  ({ name }) => positionals.length === 0 || positionals.some((text) => selects(text, name)),
);
if (chosen.length === 0) {
  console.error(`No such target. They are: ${names.join(", ")}`);
  process.exitCode = 2;
}

for (const target of chosen) {
  const start = performance.now();
  const { inputs, refused, finding } = await fuzz(target, count, seed);
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  console.log(`${target.name}: ${inputs} inputs, ${refused} refused, ${seconds} s`);
  if (!finding) continue;
  const file = `.fuzz/${target.name.replace(/\W+/g, "-")}-${seed}.bin`;
  mkdirSync(".fuzz", { recursive: true });
  writeFileSync(file, finding.input);
  console.error(`  FAILED on ${file}\n  ${finding.problem}`);
  process.exitCode = 1;
}
