import { mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatNpy } from "@scicodecs/npy";
import { repositoryPath, scratchFolder, sha256 } from "@scicodecs/testing";
import { afterAll } from "vitest";
import { main } from "../src/main.js";
import { Session } from "../src/session.js";

/** Workers, signals and ranks need the built command, which `npm test` builds first. */
export const BUILT_COMMAND = process.env.SCICODECS_COMMAND ?? repositoryPath("dist", "cli.js");

/** Runs the command in this thread. */
export async function run(command, ...args) {
  const result = { out: "", err: "" };
  const stream = (name) => ({
    write(text) {
      result[name] += text;
    },
  });
  const session = new Session({ stdout: stream("out"), stderr: stream("err"), env: {} });
  session.pool.limit(1);
  return { status: await main([command, ...args.map(String)], session), ...result };
}

/** As `run`, for a command that must succeed. */
export async function succeed(...args) {
  const result = await run(...args);
  if (result.status !== 0) throw new Error(`${args.join(" ")}: ${result.err}${result.out}`);
  return result;
}

/** Returns a maker of empty folders, each as a function from a name to its path. */
export function useFolders() {
  const [root, remove] = scratchFolder();
  afterAll(remove);
  return () => {
    const folder = mkdtempSync(join(root, "Données à l'essai "));
    return (...names) => join(folder, ...names);
  };
}

export function saveNpy(path, array) {
  writeFileSync(path, formatNpy(array));
  return path;
}

/** A smooth field with detail, near 280 like a temperature. */
export function field(shape, Values = Float32Array) {
  const length = shape.reduce((count, extent) => count * extent, 1);
  const value = (_, i) => 280 + 9 * Math.sin(i / 40) + Math.cos(i * i) / 9;
  return { data: Values.from({ length }, value), shape };
}

/** The hash of every file under a folder, by its relative path. */
export function hashesUnder(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(files.map((name) => [name, sha256(readFileSync(join(folder, name)))]));
}

export async function nodesOf(path) {
  const { nodes } = JSON.parse((await succeed("info", path, "--json")).out);
  return Object.fromEntries(nodes.map((node) => [node.path, node]));
}

export function reportedError({ out }) {
  return Number(/largest error (\S+)\n$/.exec(out)[1]);
}

/** An array of a type that a codec takes without settings. */
export function fieldFor(codec) {
  const types = { zfp: Int32Array, floatpred: Float32Array };
  return field([3, 50, 70], types[codec.replace(/^zfp.*/, "zfp")] ?? Uint16Array);
}
