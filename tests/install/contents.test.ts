// What each published package holds and declares, as npm has unpacked it.
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { repositoryPath } from "@scicodecs/testing";
import { entriesOf, rootPackage, separatePackages, workspaces } from "@scicodecs/tooling";
import ts from "typescript";
import { describe, expect, inject, test } from "vitest";

const { rootProject, separateProject } = inject("installed");
const root = rootPackage();
const published = [root, ...separatePackages()];

function installedPath(name, ...parts) {
  return join(name === "scicodecs" ? rootProject : separateProject, "node_modules", name, ...parts);
}

const read = (name, ...parts) => readFileSync(installedPath(name, ...parts), "utf8");

/** The other packages that a package's scripts and declarations import. */
function importsOf(name) {
  const specifiers = readdirSync(installedPath(name, "dist"))
    .filter((file) => /\.(js|ts)$/.test(file))
    .flatMap((file) => ts.preProcessFile(read(name, "dist", file)).importedFiles)
    .map(({ fileName }) => fileName)
    .filter((specifier) => !specifier.startsWith(".") && !isBuiltin(specifier));
  const names = new Set(specifiers.map((specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0]));
  return [...names].filter((other) => other !== name);
}

test("a workspace is either private or has something to import", () => {
  const unclear = workspaces().filter(
    ({ json }) => Boolean(json.private) === Boolean(json.exports),
  );
  expect(unclear.map(({ json }) => json.name)).toEqual([]);
});

describe.each(published.map((one) => [one.json.name, one]))("%s", (name, owner) => {
  const { version, dependencies = {}, peerDependencies = {} } = owner.json;

  test("has the licence, a README and dist, and nothing else", () => {
    const files = readdirSync(installedPath(name)).filter((file) => file !== "node_modules");
    expect(files.sort()).toEqual(["LICENSE", "README.md", "dist", "package.json"]);
    expect(read(name, "LICENSE")).toBe(readFileSync(repositoryPath("LICENSE"), "utf8"));
    expect(read(name, "README.md").split("\n")[0]).toBe(`# ${name}`);
  });

  test("declares what it imports, and imports what it depends on", () => {
    const imported = importsOf(name).filter((other) => !(other in peerDependencies));
    expect(imported.sort()).toEqual(Object.keys(dependencies).sort());
  });

  test("depends only on published workspaces, at exactly its own version", () => {
    expect(version).toBe(root.json.version);
    for (const [other, range] of Object.entries({ ...dependencies, ...peerDependencies })) {
      if (!other.startsWith("@scicodecs/")) continue;
      expect(published.map(({ json }) => json.name)).toContain(other);
      expect(range).toBe(version);
    }
  });

  test("says which of its subpaths are not public", () => {
    for (const entry of entriesOf(owner)) {
      const isMarked = read(name, "dist", `${entry.name}.d.ts`).startsWith("// Not a public API");
      expect([entry.specifier, isMarked]).toEqual([entry.specifier, !entry.isPublic]);
      if (!entry.isPublic) expect(read(name, "README.md")).toContain(`/${entry.name}\``);
    }
  });
});

test("the root package and the viewer carry the licence of every library that a codec uses", () => {
  const libraries = separatePackages()
    .flatMap(({ json }) => [
      ...Object.keys(json.dependencies ?? {}),
      ...(json.scicodecs?.embeds ?? []),
    ])
    .filter((name) => !name.startsWith("@scicodecs/"));
  expect(libraries).not.toEqual([]);
  for (const file of ["third-party-licences.txt", "viewer/licences.txt"]) {
    const notices = read("scicodecs", "dist", file);
    expect(libraries.filter((library) => !notices.includes(`===== ${library} `))).toEqual([]);
  }
});

test("a separate package carries the licence of each library that it embeds", () => {
  const pairs = separatePackages().flatMap(({ json }) =>
    (json.scicodecs?.embeds ?? []).map((library) => [json.name, library]),
  );
  expect(pairs).not.toEqual([]);
  for (const [name, library] of pairs) {
    expect(read(name, "dist", "third-party-licences.txt")).toContain(`===== ${library} `);
  }
});
