import { existsSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type FuzzTarget, repositoryPath } from "@scicodecs/testing";

/** The targets in each package's `test/*fuzz-targets.ts`. */
export async function allTargets(): Promise<FuzzTarget[]> {
  const files = readdirSync(repositoryPath("packages"))
    .map((name) => repositoryPath("packages", name, "test"))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((file) => `${folder}/${file}`))
    .filter((file) => file.endsWith("fuzz-targets.ts"));
  const targets: FuzzTarget[] = [];
  for (const file of files) {
    const module = (await import(pathToFileURL(file).href)) as { targets: FuzzTarget[] };
    targets.push(...module.targets);
  }
  return targets;
}
