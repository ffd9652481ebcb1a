import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { repositoryPath } from "@scicodecs/testing";
import { build } from "esbuild";
import { expect } from "vitest";
import { run } from "./project.js";

/**
 * Runs the program of `npm start` on the packages that a project has installed; it fails if a value
 * comes back outside its bound. `replacement` is a module to import in place of `scicodecs`.
 */
export async function runMainJob(project, replacement) {
  const folder = mkdtempSync(join(project, "job-"));
  const installed = {
    name: "leave-to-the-project",
    setup({ onResolve }) {
      onResolve({ filter: /^scicodecs/ }, ({ path }) => ({
        path: replacement ?? path,
        external: true,
      }));
    },
  };
  await build({
    entryPoints: [repositoryPath("packages/demo/src/main.ts")],
    outfile: join(folder, "main.js"),
    bundle: true,
    format: "esm",
    platform: "node",
    external: ["zarrita", "@zarrita/*"],
    plugins: [installed],
  });
  const printed = await run(folder, process.execPath, ["main.js"], { TMPDIR: folder });
  expect(printed).toMatch(/"name":"zfp".*"name":"flac-array"/s);
  const ratios = [...printed.matchAll(/ratio +([\d.]+)/g)].map(([, ratio]) => Number(ratio));
  expect(ratios.map((ratio) => ratio > 2)).toEqual([true, true]);
}
