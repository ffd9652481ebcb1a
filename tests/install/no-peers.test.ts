import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { entriesOf, rootPackage } from "@scicodecs/tooling";
import { build } from "vite";
import { expect, inject, test } from "vitest";
import { run } from "./project.js";

const { scratch, rootProject } = inject("installed");

// As some package managers leave it: with neither zarrita nor h5wasm.
const project = join(scratch, "no-peers");
const installed = (folder) => join(folder, "node_modules", "scicodecs");
cpSync(installed(rootProject), installed(project), { recursive: true });

async function buildWithVite(source) {
  const input = join(project, "page.js");
  writeFileSync(input, source);
  const settings = { write: false, minify: false, rollupOptions: { input } };
  const { output } = await build({
    root: project,
    configFile: false,
    logLevel: "error",
    build: settings,
  });
  return output.map((file) => file.code ?? "").join("\n");
}

test("Vite builds a page that uses zfp, and leaves the other codecs out", async () => {
  const code = await buildWithVite('import { zfp } from "scicodecs"; globalThis.zfp = zfp;');
  // Each embedded kernel starts with WebAssembly's magic number, in base 64.
  expect(code.match(/"AGFzbQ/g)).toHaveLength(1);
});

// These two export the `openFlacArray` that imports zarrita.
const plain = entriesOf(rootPackage()).filter(({ name }) => !["zarr", "flac-array"].includes(name));

test("Vite builds a page that uses every subpath with no need of zarrita", async () => {
  const imports = plain.map(({ specifier }) => `import("${specifier}")`);
  const code = await buildWithVite(`globalThis.modules = [${imports}];`);
  expect(code).toContain("FlacArray");
});

test("Node compresses an array", async () => {
  const source = `
    import { FlacArray, zfp } from "scicodecs";
    const array = { data: Int32Array.of(1, 2, 3), shape: [3] };
    console.log(zfp.decompress(zfp.compress(FlacArray.from(array).toArray())).data.join());`;
  expect(await run(project, process.execPath, ["--input-type=module", "--eval", source])).toBe(
    "1,2,3\n",
  );
});
