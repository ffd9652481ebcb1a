// Projects as a user has them: in a folder outside the checkout, filled by npm.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { repositoryPath } from "@scicodecs/testing";

/** Without the checkout's tools, which `npm run` puts on the path. */
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.startsWith(repositoryPath("node_modules")))
  .join(delimiter);
const USER_ENV = { ...process.env, PATH, NODE_PATH: "", NODE_ENV: undefined };

/** What a command prints. If it fails, so does the test, with all of its output. */
export function run(cwd, command, args, env = {}) {
  const options = { cwd, env: { ...USER_ENV, ...env }, maxBuffer: 2 ** 28 };
  return new Promise((resolve, reject) => {
    execFile(command, args, options, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

export async function createProject(folder, packages, env = {}) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  const quiet = ["--prefer-offline", "--no-audit", "--no-fund"];
  await run(folder, "npm", ["install", ...quiet, ...packages], env);
  return folder;
}

/** The link that npm makes for the command. */
export function commandOf(project) {
  return join(project, "node_modules", ".bin", "scicodecs");
}

/** Starts `scicodecs view`, hands `visit` the address that it prints, and stops it. */
export async function whileViewing(project, cwd, args, visit) {
  const options = { cwd, env: USER_ENV, stdio: ["ignore", "pipe", "pipe"] };
  const server = spawn(commandOf(project), ["view", ...args], options);
  const closed = once(server, "close");
  try {
    for await (const address of createInterface(server.stdout)) return await visit(address);
    throw new Error(`view printed no address: ${Buffer.concat(await server.stderr.toArray())}`);
  } finally {
    server.kill();
    await closed;
  }
}
