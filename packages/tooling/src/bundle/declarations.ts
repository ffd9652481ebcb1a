// tsup's own declarations compile the source anew for each package, which takes minutes for all.
import { basename, dirname, join, resolve } from "node:path";
import { type Plugin, rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import ts from "typescript";
import { entriesOf, type Package } from "../packages.js";
import { compileEntries } from "../program.js";
import { repository } from "../run.js";

/** The text of each module's declarations, by the path of a `.d.ts` file beside its source. */
export type Declarations = Map<string, string>;

const NOT_PUBLIC =
  "// Not a public API: only for the scicodecs packages of this exact version. Any release may change it.";

export function emitDeclarations(packages: Package[]): Declarations {
  const declarations: Declarations = new Map();
  // `npm run typecheck` does the checking.
  const options = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const { diagnostics } = compileEntries(packages.flatMap(entriesOf), options).emit(
    undefined,
    (path, text) => declarations.set(resolve(path), text),
  );
  if (diagnostics.length > 0) {
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
  return declarations;
}

function fromMemory(declarations: Declarations, inlinesWorkspaces: boolean): Plugin {
  return {
    name: "declarations-in-memory",
    resolveId(specifier, importer) {
      if (!importer) return specifier;
      if (specifier.startsWith(".")) {
        return resolve(dirname(importer), specifier.replace(/\.js$/, ".d.ts"));
      }
      const [scope, folder, name = "index"] = specifier.split("/");
      if (scope !== "@scicodecs" || !inlinesWorkspaces) return false;
      return join(repository, "packages", folder, "src", `${name}.d.ts`);
    },
    load: (path) => declarations.get(path),
  };
}

/** Writes one declaration file for each subpath, with only the types that it reaches. */
export async function bundleDeclarations(owner: Package, all: Declarations): Promise<void> {
  const entries = entriesOf(owner);
  const bundle = await rollup({
    input: Object.fromEntries(entries.map(({ name, file }) => [name, file.replace(/ts$/, "d.ts")])),
    plugins: [fromMemory(all, owner.json.name === "scicodecs"), dts()],
    // The plugin would have every type exported that a signature mentions, and we export few.
    onwarn: (warning, warn) => warning.plugin === "dts" || warn(warning),
  });
  const isPrivate = (file: string): boolean =>
    entries.some(({ name, isPublic }) => !isPublic && name === basename(file, ".d.ts"));
  await bundle.write({
    dir: join(owner.folder, "dist"),
    entryFileNames: "[name].d.ts",
    chunkFileNames: "types-[hash].d.ts",
    banner: ({ fileName }) => (isPrivate(fileName) ? NOT_PUBLIC : ""),
  });
  await bundle.close();
}
