// `npm run test:interop`. Arguments go to vitest, and leave pytest out.
import { join } from "node:path";
import {
  MAIN,
  NEW,
  OLD,
  pipInstall,
  prepare,
  prepareIfPossible,
  whatIsMissing,
} from "./python-environments.js";
import { repository, succeeds } from "./run.js";

const main = prepare(MAIN);
const old = prepare(OLD);
// CI must not go green by skipping.
const newest = process.env.CI ? prepare(NEW) : prepareIfPossible(NEW);
if (!newest) console.warn(`${whatIsMissing(NEW)} The tests that need it are skipped.`);

const withOurPackage = newest ? [main, newest] : [main];
const env: NodeJS.ProcessEnv = {
  SCICODECS_SUITE: "interop",
  [MAIN.variable]: main,
  [OLD.variable]: old,
  [NEW.variable]: newest,
};
for (const python of withOurPackage) {
  pipInstall(python, "--no-deps", "--force-reinstall", "./packages/python");
}

const filters = process.argv.slice(2);
const vitest = join(repository, "node_modules/vitest/vitest.mjs");
const results = [succeeds(process.execPath, [vitest, "run", ...filters], env)];
if (filters.length === 0) {
  for (const python of withOurPackage) {
    results.push(succeeds(python, ["-m", "pytest", "--quiet", "packages/python"]));
  }
}
process.exitCode = results.every(Boolean) ? 0 : 1;
