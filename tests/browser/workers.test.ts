// How worker scripts are found: beside the library, on another origin, and after a bundler.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repositoryPath, scratchFolder } from "@scicodecs/testing";
import { launchChromium, STRICT_POLICY, serveFolders } from "@scicodecs/testing/browser";
import { build, createServer } from "vite";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { copyPackage } from "../built-package.js";

const [folder, remove] = scratchFolder();
const library = join(folder, "node_modules/scicodecs");
copyPackage(library);
symlinkSync(repositoryPath("node_modules/zarrita"), join(folder, "node_modules/zarrita"));
const browser = await launchChromium();
afterAll(async () => {
  await browser.close();
  remove();
});

function writePage(name, specifier) {
  const root = join(folder, name);
  mkdirSync(root);
  writeFileSync(join(root, "index.html"), '<script type="module" src="./main.js"></script>');
  writeFileSync(
    join(root, "main.js"),
    `import { FlacArray, zfp } from "${specifier}";
    const data = Int32Array.from({ length: 2e6 }, (_, i) => 1000 * Math.sin(i / 50));
    const array = { data, shape: [100, 100, 200] };
    const same = (a, b) => a.length === b.length && a.every((value, i) => value === b[i]);
    async function run() {
      const bytes = await zfp.compressAsync(array, { workers: 2 });
      const flac = await FlacArray.fromAsync(array, { workers: 2 });
      return [
        same(bytes, zfp.compress(array)),
        same((await zfp.decompressAsync(bytes, { workers: 2 })).data, data),
        same((await flac.toArrayAsync({ workers: 2 })).data, data),
        typeof SharedArrayBuffer,
      ];
    }
    globalThis.outcome = run().catch((error) => error.code + ": " + error.message);`,
  );
  return root;
}

async function serve(mounts, headers) {
  const server = await serveFolders(mounts, { headers });
  onTestFinished(server.close);
  return server.origin;
}

async function open(url) {
  const page = await browser.newPage();
  let workers = 0;
  page.on("worker", () => workers++);
  await page.goto(url);
  const outcome = await page.evaluate("globalThis.outcome");
  await page.close();
  return { outcome, workers };
}

const visit = async (mounts, policy) =>
  open(await serve(mounts, { "Content-Security-Policy": policy }));

const SUCCESS = { outcome: [true, true, true, "undefined"], workers: 4 };

test("from the page's own origin, under the strictest policy", async () => {
  const mounts = { "/lib/": library, "/": writePage("own", "/lib/dist/index.js") };
  expect(await visit(mounts, STRICT_POLICY)).toEqual(SUCCESS);
});

test("from another origin, if the policy allows a blob worker", async () => {
  const cdn = await serve({ "/": library }, { "Access-Control-Allow-Origin": "*" });
  const mounts = { "/": writePage("cdn", `${cdn}/dist/index.js`) };
  const policy = `${STRICT_POLICY} ${cdn}`;
  expect(await visit(mounts, `${policy}; worker-src blob: ${cdn}`)).toEqual(SUCCESS);
  expect((await visit(mounts, policy)).outcome).toMatch(/^invalid_config: .*zfp\.worker\.js/);
});

test("after Vite, with no configuration", async () => {
  const root = writePage("vite", "scicodecs");
  await build({ root, configFile: false, logLevel: "error" });
  expect(await visit({ "/": join(root, "dist") }, STRICT_POLICY)).toEqual(SUCCESS);
});

test("from Vite's development server", async () => {
  const root = writePage("vite-dev", "scicodecs");
  writeFileSync(join(folder, "package.json"), "{}");
  const options = { host: "127.0.0.1", port: 0 };
  const server = await createServer({
    root,
    configFile: false,
    logLevel: "error",
    server: { ...options, fs: { allow: [folder] } },
  });
  onTestFinished(() => server.close());
  await server.listen();
  expect(await open(server.resolvedUrls.local[0])).toEqual(SUCCESS);
});
