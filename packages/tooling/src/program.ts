import { join } from "node:path";
import ts from "typescript";
import type { Entry } from "./packages.js";
import { repository } from "./run.js";

/** The compiler's view of some entries' source, under the project's settings. */
export function compileEntries(entries: Entry[], changes: ts.CompilerOptions = {}): ts.Program {
  const { config } = ts.readConfigFile(join(repository, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, repository);
  return ts.createProgram(
    entries.map(({ file }) => file),
    { ...options, ...changes },
  );
}
