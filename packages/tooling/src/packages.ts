import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "./run.js";

export interface PackageJson {
  name: string;
  version: string;
  private?: boolean;
  exports?: Record<string, unknown>;
  dependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  /** `embeds` names the npm packages whose code the `kernel` script copies into src/generated. */
  scicodecs?: { embeds?: string[] };
}

export interface Package {
  folder: string;
  /** The folder that has a module for each subpath. */
  source: string;
  json: PackageJson;
}

export interface Entry {
  /** What a program imports, such as `scicodecs/zarr`. */
  specifier: string;
  /** The name of its file, without an extension. */
  name: string;
  file: string;
  isPublic: boolean;
}

/** The subpaths that only other scicodecs packages may import. */
const PRIVATE_SUBPATHS = ["internal", "manifest"];

export function readPackageJson(folder: string): PackageJson {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as PackageJson;
}

export function rootPackage(): Package {
  const source = join(repository, "packages", "suite", "src");
  return { folder: repository, source, json: readPackageJson(repository) };
}

export function workspaces(): Package[] {
  return readdirSync(join(repository, "packages"))
    .map((name) => join(repository, "packages", name))
    .filter((folder) => existsSync(join(folder, "package.json")))
    .map((folder) => ({ folder, source: join(folder, "src"), json: readPackageJson(folder) }));
}

/** The workspaces that are published, as `@scicodecs/*`. */
export function separatePackages(): Package[] {
  return workspaces().filter(({ json }) => !json.private);
}

export function entriesOf({ json, source }: Package): Entry[] {
  return Object.keys(json.exports ?? {})
    .filter((subpath) => subpath !== "./package.json")
    .map((subpath) => {
      const name = subpath === "." ? "index" : subpath.slice("./".length);
      const specifier = json.name + subpath.slice(".".length);
      const file = join(source, `${name}.ts`);
      return { specifier, name, file, isPublic: !PRIVATE_SUBPATHS.includes(name) };
    });
}
