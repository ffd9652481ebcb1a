// The examples of a page run in order, in one empty folder, each as a module of its own.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { repositoryPath } from "@scicodecs/testing";
import { separatePackages } from "@scicodecs/tooling";
import { build } from "esbuild";
import { describe, expect, inject, test } from "vitest";
import { run } from "./project.js";
import { callsIn, runCalls } from "./shell-examples.js";

const { rootProject, separateProject } = inject("installed");

/** Python's examples run in the interop tests, and the others are not programs. */
const NOT_RUN_HERE = ["python", "text", "json"];

function blocksOf(page) {
  const text = readFileSync(repositoryPath(page), "utf8");
  return [...text.matchAll(/^( *)```(.*)\n([\s\S]*?)^\1```$/gm)]
    .map(({ 2: language, 3: code, index }) => {
      return { language, code, line: text.slice(0, index).split("\n").length };
    })
    .filter(({ language }) => !NOT_RUN_HERE.includes(language))
    .filter(({ language, code }) => language !== "sh" || callsIn(code).length > 0);
}

async function runBlock(project, folder, { language, code, line }) {
  if (language === "sh") return runCalls(project, folder, code);
  expect(["js", "js browser"]).toContain(language);
  const file = join(folder, `line-${line}.js`);
  writeFileSync(file, code);
  if (language === "js") return run(folder, process.execPath, [file]);
  // Bundling finds a wrong subpath or name, and any import of ours that a browser lacks.
  const options = { bundle: true, write: false, format: "esm", external: ["h5wasm"] };
  expect((await build({ entryPoints: [file], ...options })).warnings).toEqual([]);
}

const guides = readdirSync(repositoryPath("docs")).filter((name) => name.endsWith(".md"));
const pages = [
  ...["README.md", ...guides.map((name) => `docs/${name}`)].map((page) => [page, rootProject]),
  ...separatePackages().map(({ folder }) => [
    relative(repositoryPath(), join(folder, "README.md")),
    separateProject,
  ]),
];

test("the README's examples are found", () => {
  expect(blocksOf("README.md").map(({ language }) => language)).toContain("js");
});

describe.each(pages.filter(([page]) => blocksOf(page).length > 0))("%s", (page, project) => {
  const folder = join(project, "examples", page.replace(/\W/g, "-"));
  mkdirSync(folder, { recursive: true });
  test.each(blocksOf(page))("the $language block at line $line", (block) =>
    runBlock(project, folder, block),
  );
});
