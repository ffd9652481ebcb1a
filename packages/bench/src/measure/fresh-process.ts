import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const SCRIPT = fileURLToPath(new URL("./fresh-main.ts", import.meta.url));

/**
 * Calls a module's exported function in a new Node process, whose memory holds nothing from other
 * cases. Its arguments and result go as JSON.
 */
export async function inFreshProcess<Args extends unknown[], Result>(
  moduleUrl: string,
  exported: (...args: Args) => Promise<Result>,
  ...args: Args
): Promise<Result> {
  const call = JSON.stringify({ moduleUrl, name: exported.name, args });
  const command = [...process.execArgv, "--expose-gc", SCRIPT, call];
  const { stdout } = await promisify(execFile)(process.execPath, command).catch((error) => {
    throw new Error(error.stderr || `${exported.name} ended with ${error.signal ?? error.code}`);
  });
  return JSON.parse(stdout);
}
