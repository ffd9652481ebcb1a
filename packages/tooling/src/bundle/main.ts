// `npm run bundle`: writes dist/ of the root package and of each separate one.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Options } from "tsup";
import { type Package, rootPackage, separatePackages } from "../packages.js";
import { bundleDeclarations, emitDeclarations } from "./declarations.js";
import { noticesOf } from "./notices.js";
import { bundleScripts, commandBuild, libraryBuild, workerBuilds } from "./scripts.js";

async function writeScripts({ folder }: Package, builds: Options[]): Promise<void> {
  const dist = join(folder, "dist");
  rmSync(dist, { recursive: true, force: true });
  const metafiles = await Promise.all(builds.map((options) => bundleScripts(options, dist)));
  const notices = noticesOf(metafiles);
  if (notices) writeFileSync(join(dist, "third-party-licences.txt"), notices);
}

const root = rootPackage();
const separate = separatePackages();
await writeScripts(root, [libraryBuild(root), ...workerBuilds(separate), commandBuild()]);

// The root's scripts are all that the tests and the benchmark run; the rest is for publishing.
if (!process.env.SCICODECS_SKIP_TYPES) {
  const declarations = emitDeclarations([root, ...separate]);
  await bundleDeclarations(root, declarations);
  for (const one of separate) {
    await writeScripts(one, [libraryBuild(one), ...workerBuilds([one])]);
    await bundleDeclarations(one, declarations);
  }
}
