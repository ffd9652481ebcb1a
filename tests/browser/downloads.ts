import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { wasm as forwarder } from "../../packages/h5wasm/src/generated/forwarder.js";
import { wasm as zfp } from "../../packages/zfp/src/generated/zfp.js";

const KERNELS = new Map([
  [zfp, "zfp"],
  [forwarder, "forwarder"],
]);

export function testDownloads(session, site) {
  /** Every embedded WebAssembly module that a page downloads in order to run. */
  const kernelsOf = async (name, check) => {
    const requests = await session.requestsDuring(async () => {
      const { page, run } = await session.visit(`/${site}/${name}.html`);
      await check(run);
      await page.close();
    });
    const scripts = requests.filter(({ path }) => path.endsWith(".js"));
    const text = scripts.map(({ path }) => readFileSync(join(session.root, path), "utf8")).join();
    return text
      .match(/AGFzbQ[\w+/=]{100,}/g)
      .map((wasm) => KERNELS.get(wasm) ?? "other")
      .sort();
  };

  // Without a bundler, the other entry points bring FLAC along for their synchronous functions.
  const bundledOnly = [
    ["only-zfp-root", ["zfp"]],
    ["only-zfp-hdf5", ["forwarder", "zfp"]],
  ];
  test.each([
    ["only-zfp", ["zfp"]],
    ["only-zfp-zarr", ["zfp"]],
    ...(site === "vite" ? bundledOnly : []),
  ])("the page %s downloads no other codec", async (name, expected) => {
    expect(await kernelsOf(name, async (run) => expect(await run()).toBe(7))).toEqual(expected);
  });

  test("the page that uses FLAC does", async () => {
    expect(await kernelsOf("index", () => {})).toContain("other");
  });
}
