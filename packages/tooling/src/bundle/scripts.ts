import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { Metafile, Plugin } from "esbuild";
import { build, type Options } from "tsup";
import { entriesOf, type Package } from "../packages.js";

const BROWSER_AND_NODE: Options = { target: "es2022", platform: "browser" };

/** One entry for each subpath that the package exports, sharing chunks so that state is shared. */
export function libraryBuild(owner: Package): Options {
  const entry = Object.fromEntries(entriesOf(owner).map(({ name, file }) => [name, file]));
  // A separate package bundles no other, not even by mistake: two cores would mean two CodecErrors.
  const external = owner.json.name === "scicodecs" ? [] : [/^[@a-z]/];
  return { ...BROWSER_AND_NODE, entry, external, splitting: true };
}

/** Each worker script is one file with no imports, so a bundler need only copy it. */
export function workerBuilds(owners: Package[]): Options[] {
  const scripts = owners.flatMap(({ source }) =>
    readdirSync(source)
      .filter((file) => file.endsWith(".worker.ts"))
      .map((file) => [basename(file, ".ts"), join(source, file)]),
  );
  if (scripts.length === 0) return [];
  const entry = Object.fromEntries(scripts) as Record<string, string>;
  return [{ ...BROWSER_AND_NODE, entry, splitting: false, noExternal: [/./], minify: true }];
}

/** The command imports the package by its own name, as any other program would. */
export function commandBuild(): Options {
  return {
    entry: { cli: "packages/cli/src/bin.ts", "cli-worker": "packages/cli/src/work/worker.ts" },
    target: "node20",
    splitting: false,
    esbuildOptions(options) {
      options.external = ["scicodecs", "scicodecs/*"];
    },
  };
}

/** Runs one build, and returns the bundler's record of what went into it. */
export async function bundleScripts(options: Options, outDir: string): Promise<Metafile> {
  let metafile: Metafile | undefined;
  const recorder: Plugin = {
    name: "record-metafile",
    setup({ initialOptions, onEnd }) {
      initialOptions.metafile = true;
      onEnd((result) => {
        metafile = result.metafile;
      });
    },
  };
  const shared: Options = { format: "esm", removeNodeProtocol: false, silent: true, config: false };
  await build({ ...shared, ...options, outDir, esbuildPlugins: [recorder] });
  if (!metafile) throw new Error(`nothing was bundled into ${outDir}`);
  return metafile;
}
