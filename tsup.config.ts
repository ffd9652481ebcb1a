import { existsSync, readdirSync } from "node:fs";
import { defineConfig } from "tsup";
import { libraryBuild, workerBuilds } from "./packages/tooling/src/bundles.js";

const codecSources = readdirSync("packages")
  .map((name) => `packages/${name}/src`)
  .filter((folder) => existsSync(`${folder}/manifest.ts`));

export default defineConfig([
  libraryBuild(".", "packages/suite/src"),
  ...workerBuilds(codecSources),
]);
