import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { filterProblems } from "@arethetypeswrong/core/problems";
import { readBytes, repositoryPath } from "@scicodecs/testing";
import { entriesOf, rootPackage, separatePackages } from "@scicodecs/tooling";
import { publint } from "publint";
import ts from "typescript";
import { describe, expect, inject, test } from "vitest";

const { tarballs, rootProject, separateProject } = inject("installed");

describe.each(Object.entries(tarballs))("%s", (_name, tarball) => {
  test("passes publint", async () => {
    const pack = { tarball: new Uint8Array(readBytes(tarball)).buffer };
    expect((await publint({ pack, strict: true, level: "warning" })).messages).toEqual([]);
  });

  test("has types for ES modules under bundler and node16", async () => {
    const analysis = await checkPackage(createPackageFromTarballData(readBytes(tarball)));
    expect(analysis.types).toEqual({ kind: "included" });
    for (const resolutionKind of ["bundler", "node16-esm"]) {
      expect(filterProblems(analysis, { resolutionKind })).toEqual([]);
    }
  });
});

const STRICT = {
  target: "es2022",
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
  types: [],
  noEmit: true,
};

/** The errors in a program and in our declarations. Those inside other packages are not ours. */
function compile(project, source, settings) {
  const file = join(project, "consumer.ts");
  writeFileSync(file, source);
  const { options } = ts.convertCompilerOptionsFromJson({ ...STRICT, ...settings }, project);
  const program = ts.createProgram([file], options);
  const ours = program
    .getSourceFiles()
    .filter(({ fileName }) =>
      /^(consumer|node_modules.@?scicodecs)/.test(relative(project, fileName)),
    );
  const errors = ours.flatMap((one) => [
    ...program.getSyntacticDiagnostics(one),
    ...program.getSemanticDiagnostics(one),
  ]);
  errors.push(...program.getOptionsDiagnostics());
  return ts.formatDiagnostics(errors, ts.createCompilerHost(options));
}

function importEverything(packages) {
  const entries = packages.flatMap(entriesOf).filter((entry) => entry.isPublic);
  return entries.map(({ specifier }, i) => `export * as entry${i} from "${specifier}";\n`).join("");
}

const consumer = (name) => readFileSync(repositoryPath("tests/install/consumer", name), "utf8");

describe.each([
  { module: "esnext", moduleResolution: "bundler" },
  { module: "node16", moduleResolution: "node16" },
])("under $moduleResolution, a strict program compiles against", (settings) => {
  test("the root package", () => {
    const source = consumer("root.ts") + importEverything([rootPackage()]);
    expect(compile(rootProject, source, settings)).toBe("");
  });

  test("the separate packages", () => {
    const source = consumer("separate.ts") + importEverything(separatePackages());
    expect(compile(separateProject, source, settings)).toBe("");
  });
});
