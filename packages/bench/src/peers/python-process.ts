import { execFileSync, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onClose, once, progress, versions } from "../resources.js";

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const SCRIPT = pathOf("../../peers/native.py");
const VENV = pathOf("../../peers/.venv");
const PINS = pathOf("../../../../fixtures/requirements.txt");
const WINDOWS = process.platform === "win32";
const VENV_PYTHON = join(VENV, WINDOWS ? "Scripts/python.exe" : "bin/python");
const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", BLOSC_NTHREADS: "1" };

type Ask = <Reply>(request: object) => Promise<Reply>;

function interpreter(): string {
  if (process.env.SCICODECS_PYTHON) return process.env.SCICODECS_PYTHON;
  if (!existsSync(VENV_PYTHON)) {
    execFileSync(WINDOWS ? "python" : "python3", ["-m", "venv", VENV], { stdio: "pipe" });
  }
  return VENV_PYTHON;
}

const start = once(async (): Promise<Ask> => {
  const child = spawn(interpreter(), [SCRIPT], {
    stdio: ["pipe", "pipe", "inherit"],
    env: { ...process.env, ...ONE_THREAD },
  });
  await new Promise((resolve, reject) => child.on("spawn", resolve).on("error", reject));
  onClose(() => child.stdin.end());
  // A write to a dead process fails here, and shows below as a reply that never comes.
  child.stdin.on("error", () => {});
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return async (request) => {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const line = await lines.next();
    if (line.done) throw new Error("the Python process has ended");
    const { result, failure } = JSON.parse(line.value);
    if (failure) throw new Error(failure);
    return result;
  };
});

/** Sends one request to the long-lived Python process. Await each before the next. */
export const ask: Ask = async (request) => (await start())(request);

const requirements = new Map<string, Promise<void>>();

async function provide(name: string): Promise<void> {
  const installed = () => ask<Record<string, string>>({ action: "versions", packages: [name] });
  if (!(await installed())[name]) {
    if (process.env.SCICODECS_PYTHON) throw new Error(`SCICODECS_PYTHON has no ${name}`);
    progress(`installing ${name} in ${VENV}`);
    execFileSync(VENV_PYTHON, ["-m", "pip", "install", "--quiet", "--constraint", PINS, name], {
      stdio: ["ignore", "ignore", "inherit"],
    });
  }
  for (const [found, version] of Object.entries(await installed())) versions.set(found, version);
}

/** Installs a PyPI package if our own environment lacks it. A user's own Python is left alone. */
export function requirePackage(name: string): Promise<void> {
  const requirement = requirements.get(name) ?? provide(name);
  requirements.set(name, requirement);
  return requirement;
}
