import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { noticesOf } from "@scicodecs/tooling";
import { build } from "esbuild";

const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));
const VIEWER = join(ROOT, "packages", "viewer");

/** Replaces `folder` with the page. Each codec is a script of its own, loaded on first use. */
export async function buildViewer(folder: string): Promise<void> {
  rmSync(folder, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: {
      page: join(VIEWER, "src/page/main.ts"),
      style: join(VIEWER, "src/page/style.css"),
      worker: join(VIEWER, "src/worker/main.ts"),
    },
    // zarrita's own decoders need 'unsafe-eval', which a strict host forbids.
    alias: {
      "numcodecs/blosc": join(VIEWER, "src/worker/compressors/blosc.ts"),
      "numcodecs/zstd": join(VIEWER, "src/worker/compressors/zstd.ts"),
    },
    outdir: folder,
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    external: ["node:*"],
    metafile: true,
    logLevel: "error",
  });
  cpSync(join(VIEWER, "static"), folder, { recursive: true });
  const licence = readFileSync(join(ROOT, "LICENSE"), "utf8");
  writeFileSync(join(folder, "licences.txt"), `${licence}\n\n${noticesOf([metafile])}`);
}
