// `npm run lint:python`
import { MAIN, prepare } from "./python-environments.js";
import { succeeds } from "./run.js";

const python = prepare(MAIN);
const results = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]].map((tool) =>
  succeeds(python, ["-m", ...tool]),
);
process.exitCode = results.every(Boolean) ? 0 : 1;
