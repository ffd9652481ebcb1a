import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatNpy } from "@scicodecs/npy";
import { timestreams } from "@scicodecs/samples";
import { repositoryPath, scratchFolder } from "@scicodecs/testing";
import { afterAll, expect, test } from "vitest";
import { loadSection, sectionNames } from "../src/catalogue.js";

const [folder, remove] = scratchFolder();
afterAll(remove);

function bench(...args) {
  const script = repositoryPath("packages/bench/src/main.ts");
  return spawnSync(process.execPath, ["--import", "tsx", script, ...args], {
    cwd: repositoryPath(),
    encoding: "utf8",
    env: {
      ...process.env,
      TSX_TSCONFIG_PATH: repositoryPath("packages/tooling/tsconfig.bundle.json"),
      SCICODECS_PYTHON: join(folder, "no-python"),
    },
  });
}

test("times the built bundle on a folder of arrays, and reports a missing Python", () => {
  const { data, shape } = timestreams("int32", [2, 3000]);
  writeFileSync(join(folder, "counts.npy"), formatNpy({ data: Int16Array.from(data), shape }));
  const { status, stdout } = bench(folder, "--only", "flac", "--quick", "--markdown");
  expect(stdout).toMatch(
    /\| counts as int32 \| decode \| [\d,]+ \| – \| – \(≥ 1.5× not measured\)/,
  );
  expect(stdout).toMatch(/No figure for flacarray: .*no-python/);
  expect(stdout).toContain("(built bundle)");
  expect(status).toBe(0);
});

test("refuses a section that does not exist", () => {
  const { status, stderr } = bench("--only", "zfp,zpf");
  expect(stderr).toContain('there is no section "zpf"');
  expect(status).toBe(2);
});

test.each(sectionNames())("the section %s loads", async (name) => {
  expect(await loadSection(name)).toEqual({ title: expect.any(String), run: expect.any(Function) });
});
