// Packs what `npm run build` made and installs it, once for all the tests in this folder.
import { join } from "node:path";
import { repositoryPath, scratchFolder } from "@scicodecs/testing";
import { separatePackages } from "@scicodecs/tooling";
import { createProject, run } from "./project.js";

export default async function setup({ provide }) {
  const [scratch, remove] = scratchFolder();
  try {
    const workspaces = separatePackages().flatMap(({ json }) => ["--workspace", json.name]);
    const flags = ["--json", "--ignore-scripts", "--include-workspace-root", ...workspaces];
    const packed = await run(repositoryPath(), "npm", [
      "pack",
      "--pack-destination",
      scratch,
      ...flags,
    ]);
    const tarballs = Object.fromEntries(
      Object.values(JSON.parse(packed)).map(({ name, filename }) => [
        name,
        join(scratch, filename),
      ]),
    );
    const { scicodecs, ...separate } = tarballs;
    const [rootProject, separateProject] = await Promise.all([
      createProject(join(scratch, "root"), [scicodecs]),
      createProject(join(scratch, "separate"), Object.values(separate)),
    ]);
    provide("installed", { scratch, tarballs, rootProject, separateProject });
  } catch (error) {
    remove();
    throw error;
  }
  return remove;
}
