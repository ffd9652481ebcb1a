import { execFileSync, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onClose, progress, versions } from "../resources.js";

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

async function start(): Promise<Ask> {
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
}

/** Installs a PyPI package if our own environment lacks it. A user's own Python is left alone. */
async function provide(ask: Ask, name: string): Promise<void> {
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

async function startWith(packages: string[]): Promise<Ask> {
  const ask = await start();
  for (const name of ["numpy", ...packages]) await provide(ask, name);
  return ask;
}

const processes = new Map<string, Promise<Ask>>();

/**
 * The long-lived Python process for a set of packages. Each set has its own, so that one library's
 * crash or settings leave the others alone. Await each request before the next.
 */
export function pythonWith(packages: string[]): Promise<Ask> {
  const key = packages.join();
  const started = processes.get(key) ?? startWith(packages);
  processes.set(key, started);
  return started;
}
