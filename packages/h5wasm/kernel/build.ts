// Assembles `forwarder.wat` and embeds it in `src/generated/forwarder.ts`.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import loadWabt from "wabt";

const PREAMBLE_BYTES = 8;
const MEMORY_BYTES = 88;
const MEMORY_ALIGNMENT_LOG2 = 2;
const TABLE_SLOTS = 1;

function sized(contents: Iterable<number>): number[] {
  const bytes = [...contents];
  return [bytes.length, ...bytes];
}

// Emscripten takes a module for a shared library only if this custom section comes first.
const memoryInfo = [1, ...sized([MEMORY_BYTES, MEMORY_ALIGNMENT_LOG2, TABLE_SLOTS, 0])];
const dylinkSection = [0, ...sized([...sized(Buffer.from("dylink.0")), ...memoryInfo])];

const text = readFileSync("kernel/forwarder.wat", "utf8");
const parsed = (await loadWabt()).parseWat("forwarder.wat", text);
parsed.validate();
const { buffer } = parsed.toBinary({});
const binary = Buffer.from([
  ...buffer.subarray(0, PREAMBLE_BYTES),
  ...dylinkSection,
  ...buffer.subarray(PREAMBLE_BYTES),
]);
if (!binary.toString("latin1").endsWith("--settings--")) {
  throw new Error("the settings must be the last bytes of the forwarder");
}

mkdirSync("src/generated", { recursive: true });
const source = `export const wasm: string = "${binary.toString("base64")}";\n`;
writeFileSync("src/generated/forwarder.ts", source);
console.log(`kernel/forwarder.wat: ${binary.length} bytes`);
