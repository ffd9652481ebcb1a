// Run in a package with entry names: compiles `kernel/NAME.ts` and embeds it in `src/generated/NAME.ts`.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const FLAGS = [
  ["--runtime", "stub"],
  ["--enable", "simd"],
  ["--optimizeLevel", "3"],
  ["--shrinkLevel", "0"],
  ["--use", "abort="],
  ["--noAssert"],
  // About v128 in the signature of any `export`, although only the entry file exports to JavaScript.
  ["--disableWarning", "112"],
  // Function names, for profiles.
  process.env.SCICODECS_KERNEL_NAMES ? ["--debug"] : [],
].flat();

async function compile(name: string): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error } = await asc.main([`kernel/${name}.ts`, "--outFile", `${name}.wasm`, ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_path: string, contents: string | Uint8Array) => {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error || !binary) throw new Error(`kernel/${name}.ts did not compile`, { cause: error });
  return binary;
}

mkdirSync("src/generated", { recursive: true });
for (const name of process.argv.slice(2)) {
  const binary = await compile(name);
  const base64 = Buffer.from(binary).toString("base64");
  writeFileSync(`src/generated/${name}.ts`, `export const wasm: string = "${base64}";\n`);
  console.log(`kernel/${name}.ts: ${binary.length} bytes`);
}
