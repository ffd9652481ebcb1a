// Embeds the CharLS build of @cornerstonejs/codec-charls, which would otherwise fetch its wasm.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const { resolve } = createRequire(import.meta.url);
const gluePath = resolve("@cornerstonejs/codec-charls/wasmjs");
const wasm = readFileSync(resolve("@cornerstonejs/codec-charls/wasm"), "base64");
const licence = readFileSync(join(dirname(gluePath), "../LICENSE"), "utf8");

// Left undefined, these parameters keep the glue from probing its surroundings or loading `fs`.
const HIDDEN = "process, require, __filename, exports, module, define, window, WorkerGlobalScope";

mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/charls.ts",
  `// @ts-nocheck
/*! @cornerstonejs/codec-charls, a build of CharLS (BSD-3-Clause, Copyright Team CharLS)\n\n${licence}*/
export const wasm: string = "${wasm}";
export function start(settings: object, ${HIDDEN.replace(/\w+/g, "$&?: never")}): void {
${readFileSync(gluePath, "utf8")}
CharLSWASM(settings);
}
`,
);
