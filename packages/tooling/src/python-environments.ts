import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repository, run } from "./run.js";

export interface PythonEnvironment {
  /** Names the interpreter for the tests. If it is already set, that interpreter is used as it is. */
  variable: string;
  folder: string;
  requirements: string;
  /** The versions that its pins have wheels for, best first. */
  versions: string[];
}

export const MAIN: PythonEnvironment = {
  variable: "SCICODECS_PYTHON",
  folder: ".venv",
  requirements: "tests/interop/requirements.txt",
  versions: ["3.11", "3.12", "3.13"],
};

export const OLD: PythonEnvironment = {
  variable: "SCICODECS_OLD_PYTHON",
  folder: ".venv-old",
  requirements: "tests/interop/requirements-old.txt",
  versions: ["3.11", "3.12"],
};

export const NEW: PythonEnvironment = {
  variable: "SCICODECS_NEW_PYTHON",
  folder: ".venv-new",
  requirements: "tests/interop/requirements-new.txt",
  versions: ["3.12", "3.13"],
};

const DESCRIBE = "import sys; print('%d.%d' % sys.version_info[:2], sys.executable, sep='\\n')";

function findPython(version: string): string | undefined {
  // pyenv's shims run an installed version only when it is selected.
  for (const env of [process.env, { ...process.env, PYENV_VERSION: version }]) {
    for (const command of [`python${version}`, "python3", "python"]) {
      const { status, stdout } = spawnSync(command, ["-c", DESCRIBE], { env, encoding: "utf8" });
      const [found, executable] = status === 0 ? stdout.split(/\r?\n/) : [];
      if (found === version) return executable;
    }
  }
  return undefined;
}

export function pipInstall(python: string, ...what: string[]): void {
  run(python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...what]);
}

/** The environment's interpreter, installed if need be; undefined if no suitable Python exists. */
export function prepareIfPossible(environment: PythonEnvironment): string | undefined {
  const given = process.env[environment.variable];
  if (given) return given;

  const folder = join(repository, environment.folder);
  const python = join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
  const wanted = readFileSync(join(repository, environment.requirements), "utf8");
  const installed = join(folder, "installed-requirements.txt");
  if (existsSync(python) && existsSync(installed) && readFileSync(installed, "utf8") === wanted) {
    return python;
  }

  const base = environment.versions.reduce<string | undefined>(
    (found, version) => found ?? findPython(version),
    undefined,
  );
  if (!base) return undefined;
  console.log(`Installing ${environment.requirements} into ${environment.folder}`);
  run(base, ["-m", "venv", "--clear", folder]);
  pipInstall(python, "--requirement", environment.requirements);
  // Written last, so that an interrupted installation is begun again.
  writeFileSync(installed, wanted);
  return python;
}

export function whatIsMissing({ versions, variable, requirements }: PythonEnvironment): string {
  return `No Python ${versions.join(" or ")} was found. Install one, or set ${variable} to an interpreter that has ${requirements}.`;
}

export function prepare(environment: PythonEnvironment): string {
  const python = prepareIfPossible(environment);
  if (!python) throw new Error(whatIsMissing(environment));
  return python;
}
