import { rmSync } from "node:fs";
import { defineConfig } from "tsup";
import { libraryBuild, workerBuilds } from "./bundles.js";

// tsup's own `clean` would let these two builds delete each other's output.
rmSync("dist", { recursive: true, force: true });

export default defineConfig([libraryBuild(".", "src"), ...workerBuilds(["src"])]);
