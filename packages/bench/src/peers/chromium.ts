import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findChromium, launchChromium, serveFolders } from "@scicodecs/testing/browser";
import type { Page } from "playwright-core";
import { build } from "vite";
import { asError } from "../measure/compare.js";
import { onClose, once, scratchFolder, versions } from "../resources.js";
import { Unavailable } from "../section.js";

const HTML = `<!doctype html><link rel="icon" href="data:,"><script type="module" src="/page.js"></script>`;

export const browser = once(async () => {
  try {
    findChromium();
  } catch (thrown) {
    throw new Unavailable(asError(thrown).message);
  }
  const launched = await launchChromium();
  onClose(() => launched.close());
  versions.set("Chromium", launched.version());
  return launched;
});

/** Serves a Vite production build of a script in page/, with whatever else is put in `folder`. */
export async function serveSite(script: string) {
  const folder = scratchFolder();
  await build({
    configFile: false,
    logLevel: "error",
    plugins: [
      {
        name: "the-scicodecs-that-node-runs",
        enforce: "pre",
        resolveId: (id) =>
          /^@?scicodecs/.test(id) ? fileURLToPath(import.meta.resolve(id)) : null,
      },
    ],
    build: {
      outDir: folder,
      emptyOutDir: false,
      rolldownOptions: {
        input: fileURLToPath(new URL(`../page/${script}.ts`, import.meta.url)),
        output: { entryFileNames: "page.js" },
      },
    },
  });
  writeFileSync(join(folder, "index.html"), HTML);
  const server = await serveFolders({ "/": folder });
  onClose(() => server.close());
  return { folder, server };
}

/** A page with nothing cached. */
export async function openPage(origin: string): Promise<Page> {
  const page = await (await browser()).newPage();
  await page.goto(origin);
  return page;
}

type Functions = Record<string, (...args: never[]) => unknown>;

/** Calls one of the functions that a page's script has put in `globalThis.bench`. */
export function caller<Api extends Functions>(page: Page) {
  return <Name extends keyof Api & string>(name: Name, ...args: Parameters<Api[Name]>) =>
    page.evaluate(`bench.${name}(...${JSON.stringify(args)})`) as Promise<
      Awaited<ReturnType<Api[Name]>>
    >;
}

/** The page that times codecs, shared by the sections that need it. */
export const timingSite = once(async () => {
  await browser();
  return serveSite("timing");
});
