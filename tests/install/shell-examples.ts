import { cpSync, existsSync, mkdtempSync, truncateSync, writeFileSync } from "node:fs";
import { delimiter, dirname, extname, join } from "node:path";
import { formatNpy } from "@scicodecs/npy";
import { smoothField } from "@scicodecs/samples";
import { expect } from "vitest";
import { commandOf, run, whileViewing } from "./project.js";

const CALL = /^(?:npx |mpirun -n \d+ )?scicodecs (.*)/;
const ONLY_RANK = { OMPI_COMM_WORLD_RANK: "0", OMPI_COMM_WORLD_SIZE: "1", PMIX_NAMESPACE: "job" };

/** The lines that call the command, except on a URL, which belongs to someone else. */
export function callsIn(code) {
  const lines = code.replaceAll("\\\n", " ").split("\n");
  return lines
    .map((line) => line.replace(/\s+#.*/, ""))
    .filter((line) => CALL.test(line) && !line.includes("://"));
}

/** Makes up the file that a call reads, if no earlier line or example has written it. */
async function provideInput(project, folder, words) {
  const name = words[1];
  if (!name || name.startsWith("-") || existsSync(join(folder, name))) return;
  if (words.includes("--dtype")) {
    const after = (flag) => words[words.indexOf(flag) + 1];
    const width = Number(/\d+/.exec(after("--dtype"))) / 8;
    writeFileSync(join(folder, name), "");
    const extents = after("--shape").split(",");
    return truncateSync(
      join(folder, name),
      extents.reduce((size, extent) => size * extent, width),
    );
  }
  const npy = extname(name) === ".npy" ? name : "made-up.npy";
  writeFileSync(join(folder, npy), formatNpy(smoothField("float32", [20, 45, 90])));
  if (npy !== name) await run(folder, commandOf(project), ["convert", npy, name]);
}

/** Runs a block's calls in a copy of the page's folder, since two blocks may write one name. */
export async function runCalls(project, pageFolder, code) {
  const folder = mkdtempSync(`${pageFolder}-shell-`);
  cpSync(pageFolder, folder, { recursive: true });
  const PATH = dirname(commandOf(project)) + delimiter + process.env.PATH;
  for (const line of callsIn(code)) {
    const [, rest] = CALL.exec(line);
    const words = rest.split(/\s+/);
    await provideInput(project, folder, words);
    if (words[0] === "view") {
      const status = async (address) => (await fetch(address)).status;
      expect(await whileViewing(project, folder, words.slice(1), status)).toBe(200);
    } else {
      const env = { PATH, ...(line.startsWith("mpirun") && ONLY_RANK) };
      await run(folder, "sh", ["-c", `scicodecs ${rest}`], env);
    }
  }
}
