// The two ways in which a site gets the built package: through a bundler, and as plain files.
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repositoryPath } from "@scicodecs/testing";
import { build } from "vite";
import { copyPackage } from "../built-package.js";

const SITE = repositoryPath("tests", "browser", "site");

/** A project that has the site's files and has installed the package. */
function makeProject(folder) {
  const root = join(folder, "project");
  cpSync(SITE, root, { recursive: true });
  copyPackage(join(root, "node_modules", "scicodecs"));
  for (const name of ["h5wasm", "zarrita"]) {
    symlinkSync(repositoryPath("node_modules", name), join(root, "node_modules", name));
  }
  return root;
}

/** Vite is told where the pages are and nothing else. Each is built alone, as its own site. */
async function buildWithVite(root, outDir) {
  for (const page of readdirSync(root).filter((name) => name.endsWith(".html"))) {
    const rollupOptions = { input: join(root, page) };
    const settings = { outDir, emptyOutDir: false, reportCompressedSize: false, rollupOptions };
    await build({ root, base: "/vite/", configFile: false, logLevel: "error", build: settings });
  }
}

/** Imports become URLs, since the policy forbids an import map and workers have none. */
async function buildPlain(root, outDir) {
  cpSync(join(root, "node_modules", "scicodecs", "dist"), join(outDir, "scicodecs"), {
    recursive: true,
  });
  cpSync(repositoryPath("node_modules", "h5wasm", "dist", "esm"), join(outDir, "h5wasm"), {
    recursive: true,
  });
  // zarrita imports other packages by name, so it is bundled as a CDN would bundle it.
  const entry = repositoryPath("node_modules", "zarrita", "dist", "src", "index.js");
  const lib = { entry, formats: ["es"], fileName: () => "index.js" };
  const settings = {
    lib,
    outDir: join(outDir, "zarrita"),
    minify: false,
    reportCompressedSize: false,
  };
  await build({ root, configFile: false, logLevel: "error", build: settings });
  for (const name of readdirSync(SITE)) {
    const source = readFileSync(join(SITE, name), "utf8")
      .replace(/from "(scicodecs|zarrita)"/g, 'from "./$1/index.js"')
      .replace(/from "(scicodecs\/.+)"/g, 'from "./$1.js"')
      .replace('from "h5wasm"', 'from "./h5wasm/hdf5_hl.js"');
    writeFileSync(join(outDir, name), source);
  }
}

export async function buildSites(folder, outDir) {
  const root = makeProject(folder);
  await buildWithVite(root, join(outDir, "vite"));
  await buildPlain(root, join(outDir, "plain"));
}
