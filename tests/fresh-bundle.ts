import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { repositoryPath } from "@scicodecs/testing";

/** Builds the package from source into a folder, since workers can only run the built scripts. */
export function buildPackage(folder) {
  const tsup = repositoryPath("node_modules/tsup/dist/cli-default.js");
  execFileSync(process.execPath, [tsup, "--out-dir", join(folder, "dist")], {
    cwd: repositoryPath(),
    env: { ...process.env, SCICODECS_SKIP_TYPES: "1" },
  });
  copyFileSync(repositoryPath("package.json"), join(folder, "package.json"));
}
