import { existsSync, readdirSync } from "node:fs";
import { defineConfig, type Options } from "tsup";
import { libraryBuild, workerBuilds } from "./packages/tooling/src/bundles.js";

const codecSources = readdirSync("packages")
  .map((name) => `packages/${name}/src`)
  .filter((folder) => existsSync(`${folder}/manifest.ts`));

// The command imports the package by its own name, as any other program would.
const command: Options = {
  entry: { cli: "packages/cli/src/bin.ts", "cli-worker": "packages/cli/src/work/worker.ts" },
  format: "esm",
  target: "node20",
  splitting: false,
  removeNodeProtocol: false,
  silent: true,
  esbuildOptions(options) {
    options.external = ["scicodecs", "scicodecs/*"];
  },
};

export default defineConfig([
  libraryBuild(".", "packages/suite/src"),
  ...workerBuilds(codecSources),
  command,
]);
