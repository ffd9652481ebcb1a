// npm run fuzz -- [--inputs 1000000] [--seed 1] [PART OF A TARGET'S NAME ...]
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
const chosen = all.filter(
  ({ name }) => positionals.length === 0 || positionals.some((part) => name.includes(part)),
);
if (chosen.length === 0) {
  console.error(`No such target. They are: ${all.map(({ name }) => name).join(", ")}`);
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
