// Embeds the wasm of the lerc package. Its own loader fetches that file, and cannot replace an
// instance that has trapped, so only the minified names of the exports are taken from it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const resolve = (name: string): URL => new URL(import.meta.resolve(name));
const loader = readFileSync(resolve("lerc"), "utf8");
const wasm = readFileSync(resolve("lerc/lerc-wasm.wasm"), "base64");

function find(pattern: RegExp): string {
  const found = pattern.exec(loader)?.[1];
  if (!found) throw new Error(`lerc's loader has changed: nothing matches ${pattern}`);
  return found;
}

const names = {
  module: find(/var \w=\{(\w):\w\};return \w\.instantiateWasm/),
  grow: find(/,(\w):\w=>\{var \w=\w\.length,\w=2147483648/),
  memory: find(/\.memory=\w=\w\.(\w)/),
  initialize: find(/=!0,\w\.(\w)\(\),/),
  malloc: find(/\._malloc=\w\.(\w)/),
  getBlobInfo: find(/\._lerc_getBlobInfo=\w\.(\w)/),
  decode: find(/\._lerc_decode_4D=\w\.(\w)/),
};

mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/lerc.ts",
  `${find(/^(\/\*!.*?\*\/)/s)}
export const wasm: string = "${wasm}";
export const names = ${JSON.stringify(names)};
`,
);
