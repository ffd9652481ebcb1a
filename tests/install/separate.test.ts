import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { separatePackages } from "@scicodecs/tooling";
import { expect, inject, test } from "vitest";
import { runMainJob } from "./main-job.js";
import { run } from "./project.js";

const { separateProject: project } = inject("installed");

const IN_PLACE_OF_THE_ROOT = `
import { register as registerFlac } from "@scicodecs/flac-array";
import { register as registerZfp } from "@scicodecs/zfp";
export { flacArrayCodec } from "@scicodecs/flac-array";
export { zfpCodec } from "@scicodecs/zfp";
export const register = (registry) => {
  registerFlac(registry, { workers: 2 });
  registerZfp(registry, { workers: 2 });
};`;

test("the separate packages run the main job, on workers, without the root package", async () => {
  expect(existsSync(join(project, "node_modules", "scicodecs"))).toBe(false);
  const module = join(project, "codecs.js");
  writeFileSync(module, IN_PLACE_OF_THE_ROOT);
  await runMainJob(project, pathToFileURL(module).href);
});

test("they all throw the same CodecError class", async () => {
  const names = separatePackages().map(({ json }) => json.name);
  const source = `
    const modules = await Promise.all(${JSON.stringify(names)}.map((name) => import(name)));
    console.log(new Set(modules.flatMap((module) => module.CodecError ?? [])).size);`;
  expect(await run(project, process.execPath, ["--input-type=module", "--eval", source])).toBe(
    "1\n",
  );
});
