import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { once, progress, versions } from "../resources.js";

const FOLDER = new URL("../../peers/", import.meta.url);

interface Manifest {
  version: string;
  dependencies: Record<string, string>;
}

export function readManifest(folder: URL): Manifest | undefined {
  const file = new URL("package.json", folder);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
}

// h5wasm-plugins asks for an older h5wasm than the workspaces use, so the peers live apart.
const install = once(async () => {
  progress("installing the WebAssembly peers");
  execSync("npm install --prefix . --ignore-scripts --legacy-peer-deps --no-package-lock", {
    cwd: FOLDER,
    stdio: ["ignore", "ignore", "inherit"],
  });
});

/** Imports a file of a package in peers/package.json, which is installed if it is not there. */
export async function importPeer<Module>(name: string, file: string): Promise<Module> {
  const folder = new URL(`node_modules/${name}/`, FOLDER);
  const pinned = readManifest(FOLDER)?.dependencies[name];
  if (readManifest(folder)?.version !== pinned) await install();
  versions.set(name, String(readManifest(folder)?.version));
  return import(new URL(file, folder).href);
}

/** Adds a package of the workspaces to the versions in the report. */
export function noteVersion(name: string): void {
  const folder = new URL(`../../../../node_modules/${name}/`, import.meta.url);
  versions.set(name, String(readManifest(folder)?.version));
}
