import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("./packages", import.meta.url));

// These need more than Node, so each has its own command, which sets SCICODECS_SUITE.
const SEPARATE_SUITES = ["interop", "browser", "install"];
const suite = process.env.SCICODECS_SUITE;

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@scicodecs\/([^/]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@scicodecs\/([^/]+)\/(.+)$/, replacement: `${packages}/$1/src/$2.ts` },
      { find: /^scicodecs$/, replacement: `${packages}/suite/src/index.ts` },
      { find: /^scicodecs\/(.+)$/, replacement: `${packages}/suite/src/$1.ts` },
    ],
  },
  test: {
    include: suite
      ? [`tests/${suite}/**/*.test.ts`]
      : ["packages/*/test/**/*.test.ts", "tests/**/*.test.ts"],
    exclude: ["**/node_modules/**", ...(suite ? [] : SEPARATE_SUITES.map((s) => `tests/${s}/**`))],
    // npm waits on the disk for much of an installation, so a second worker is worth having.
    ...(suite === "install" && { globalSetup: "tests/install/setup.ts", maxWorkers: 2 }),
    // Generous, because a limit that a busy machine can reach would be a timed test.
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
