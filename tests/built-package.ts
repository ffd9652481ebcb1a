import { cpSync } from "node:fs";
import { join } from "node:path";
import { repositoryPath } from "@scicodecs/testing";

/** Copies the package that `npm run build` made, since workers can only run the built scripts. */
export function copyPackage(folder) {
  for (const name of ["dist", "package.json"]) {
    cpSync(repositoryPath(name), join(folder, name), { recursive: true });
  }
}
