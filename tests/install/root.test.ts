import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatNpy } from "@scicodecs/npy";
import { largestError, smoothField } from "@scicodecs/samples";
import { readNpy, repositoryPath } from "@scicodecs/testing";
import { entriesOf, rootPackage } from "@scicodecs/tooling";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { runMainJob } from "./main-job.js";
import { commandOf, createProject, run, whileViewing } from "./project.js";

const { scratch, rootProject } = inject("installed");

/**
 * The kernels take most of a build's time, so the installation reuses ours and does the rest itself.
 * One that has other inputs in the repository than here misses this cache.
 */
async function cacheOfKernels() {
  const plan = await run(repositoryPath(), "npx", ["turbo", "run", "kernel", "--dry=json"]);
  const hashes = JSON.parse(plan).tasks.map(({ hash }) => hash);
  const [ours, copy] = [repositoryPath(".turbo", "cache"), join(scratch, "kernels")];
  const filter = (path) => path === ours || hashes.some((hash) => path.includes(hash));
  cpSync(ours, copy, { recursive: true, filter });
  return copy;
}

/** From a repository of the working tree, so that uncommitted changes are tested too. */
async function installFromGit() {
  const repository = join(scratch, "scicodecs.git");
  await run(scratch, "git", ["init", "--quiet", "--bare", repository]);
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgSign=false"];
  const flags = [
    `--git-dir=${repository}`,
    "--work-tree=.",
    ...settings.flatMap((one) => ["-c", one]),
  ];
  await run(repositoryPath(), "git", [...flags, "add", "--all"]);
  await run(repositoryPath(), "git", [...flags, "commit", "--quiet", "--message=Test"]);
  const env = { TURBO_CACHE_DIR: await cacheOfKernels() };
  return createProject(join(scratch, "git"), [`git+file://${repository}`], env);
}

describe.each([
  ["its tarball", () => rootProject],
  ["a git URL", installFromGit],
])("scicodecs, installed from %s,", (_source, install) => {
  let project = "";
  beforeAll(async () => {
    project = await install();
  });

  test("runs the main job", () => runMainJob(project));

  test("has every subpath, with its types", async () => {
    const entries = entriesOf(rootPackage());
    const imports = entries.map(({ specifier }) => `import "${specifier}";`).join("");
    await run(project, process.execPath, ["--input-type=module", "--eval", imports]);
    for (const { name } of entries) {
      const types = join(project, "node_modules/scicodecs/dist", `${name}.d.ts`);
      expect(readFileSync(types, "utf8")).toMatch(/^export /m);
    }
  });

  test.each(["field.zarr", "field.h5"])(
    "converts to %s, describes it and verifies it",
    async (name) => {
      const folder = mkdtempSync(join(project, "command-"));
      const scicodecs = (line) => run(folder, commandOf(project), line.split(" "));
      const field = smoothField("float32", [40, 90, 180]);
      writeFileSync(join(folder, "field.npy"), formatNpy(field));

      await scicodecs(`convert field.npy ${name} --tolerance 0.01 --chunks 20,48,48 --jobs 2`);
      expect(await scicodecs(`info ${name}`)).toMatch(/40×90×180 +float32 .* zfp/);
      await scicodecs(`verify ${name} --against field.npy`);
      await scicodecs(`convert ${name} back.npy`);
      const error = largestError(field.data, readNpy(join(folder, "back.npy")).data);
      expect(error).toBeGreaterThan(0);
      expect(error).toBeLessThanOrEqual(0.01);
    },
  );

  test("serves the viewer, its worker and every file that its page names", () =>
    whileViewing(project, project, [], async (address) => {
      const page = await (await fetch(address)).text();
      const names = [...page.matchAll(/(?:src|href)="([\w./-]+)"/g)].map(([, name]) => name);
      expect(names.join()).toMatch(/\.js/);
      for (const name of [...names, "worker.js"]) {
        const response = await fetch(new URL(name, address));
        expect([name, response.status, (await response.text()) !== ""]).toEqual([name, 200, true]);
      }
    }));
});
