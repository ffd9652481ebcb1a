import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Options } from "tsup";

const BROWSER_AND_NODE: Options = {
  format: "esm",
  target: "es2022",
  platform: "browser",
  removeNodeProtocol: false,
  silent: true,
};

/** One entry for each subpath that the package exports, sharing chunks so that state is shared. */
export function libraryBuild(packageFolder: string, sourceFolder: string): Options {
  const manifest = readFileSync(join(packageFolder, "package.json"), "utf8");
  const { exports } = JSON.parse(manifest) as { exports: Record<string, unknown> };
  const names = Object.keys(exports)
    .filter((subpath) => subpath !== "./package.json")
    .map((subpath) => (subpath === "." ? "index" : subpath.slice(2)));
  return {
    ...BROWSER_AND_NODE,
    entry: Object.fromEntries(names.map((name) => [name, join(sourceFolder, `${name}.ts`)])),
    splitting: true,
    dts: !process.env.SCICODECS_SKIP_TYPES,
  };
}

/** Each worker script is one file with no imports, so a bundler need only copy it. */
export function workerBuilds(sourceFolders: string[]): Options[] {
  const scripts = sourceFolders.flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => file.endsWith(".worker.ts"))
      .map((file) => [file.slice(0, -".ts".length), join(folder, file)]),
  );
  if (scripts.length === 0) return [];
  const entry = Object.fromEntries(scripts) as Record<string, string>;
  return [{ ...BROWSER_AND_NODE, entry, splitting: false, noExternal: [/./], minify: true }];
}
