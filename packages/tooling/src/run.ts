import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const repository: string = fileURLToPath(new URL("../../..", import.meta.url));

/** Runs a command at the top of the repository, and says whether it succeeded. */
export function succeeds(command: string, args: string[], env: NodeJS.ProcessEnv = {}): boolean {
  const { status, error } = spawnSync(command, args, {
    cwd: repository,
    env: { ...process.env, ...env },
    stdio: "inherit",
  });
  if (error) throw error;
  return status === 0;
}

export function run(command: string, args: string[]): void {
  if (!succeeds(command, args)) throw new Error(`failed: ${command} ${args.join(" ")}`);
}
