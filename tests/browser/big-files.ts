import { appendFileSync, existsSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixturePath, readBytes } from "@scicodecs/testing";
import { serveFolders } from "@scicodecs/testing/browser";
import { zfpFilter } from "scicodecs/h5wasm";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { freshH5wasm } from "../../packages/h5wasm/test/fresh.js";
import { FIXTURE } from "../../packages/h5wasm/test/samples.js";
import { DIGESTS, FIXTURE_URL, PATHS } from "./hdf5.js";

const ROWS = 96;
const ROW_LENGTH = 2 ** 16;
const STORED_BYTES = 4 * ROWS * ROW_LENGTH;
const SMALL_CACHE = { cacheBytes: 2 ** 21 };
const SMALL_BLOCKS = { blockBytes: 4096 };

/** 24 MiB of chunks behind a user block of 4 GiB, which takes no room on the disk. */
async function writeBigFile(path) {
  const { create, finish } = await freshH5wasm();
  const data = new Float32Array(ROWS * ROW_LENGTH);
  for (let row = 0; row < ROWS; row++) data.fill(row, row * ROW_LENGTH, (row + 1) * ROW_LENGTH);
  const file = create();
  const grid = { shape: [ROWS, ROW_LENGTH], chunks: [1, ROW_LENGTH] };
  file.create_dataset({ name: "x", data, ...grid, ...zfpFilter({ rate: 32 }) });
  writeFileSync(path, "");
  truncateSync(path, 2 ** 32);
  appendFileSync(path, finish(file));
}

export function testBigFiles(session, tab) {
  const path = join(session.root, "big.h5");
  const scan = { firsts: Array.from({ length: 2 * ROWS }, (_, i) => i % ROWS), growth: 0 };
  beforeAll(() => existsSync(path) || writeBigFile(path));

  /** From the `first` request for the fixture on, `answer` sees each before the server does. */
  const tamper = (first, answer) => {
    let count = 0;
    session.tamper = (request, response) =>
      request.url.startsWith(FIXTURE_URL) && count++ >= first && answer(response, count - first);
    onTestFinished(() => {
      session.tamper = undefined;
    });
  };
  const read = (url = FIXTURE_URL, options = SMALL_BLOCKS) =>
    tab.run("readInParts", url, PATHS, options);
  const status = (code) => (response) => Boolean(response.writeHead(code).end());

  describe("openFile", () => {
    test("reads a URL beyond 4 GiB, and keeps no more than its cache", async () => {
      const requests = await session.requestsDuring(async () => {
        expect(await tab.run("scanInParts", "/big.h5", SMALL_CACHE)).toEqual(scan);
      });
      // Twice, since the first pass is gone from the cache by the time of the second.
      const passes = requests.reduce((sum, { bytes }) => sum + bytes, 0) / STORED_BYTES;
      expect(passes).toBeGreaterThan(1.9);
      expect(passes).toBeLessThan(2.3);
    });

    test("reads a user's file beyond 4 GiB", async () => {
      await tab.page.setInputFiles("input", path);
      const result = await tab.page.evaluate(
        (options) =>
          run("worker", "scanInParts", [document.querySelector("input").files[0], options]),
        SMALL_CACHE,
      );
      expect(result).toEqual(scan);
    });

    test("tries again after a server's error", async () => {
      tamper(5, (response, count) => count <= 2 && status(503)(response));
      expect(await read()).toEqual(DIGESTS);
    });

    test.each([
      ["is missing", 0, status(404), "invalid_config", "status 404"],
      ["is withdrawn", 8, status(403), "invalid_config", "status 403"],
      [
        "loses its connection",
        8,
        (response) => Boolean(response.destroy()),
        "invalid_config",
        "network",
      ],
      [
        "changes",
        0,
        (response, count) => !response.setHeader("ETag", `"${count > 8}"`),
        "corrupt_data",
        "changed",
      ],
    ])("throws when the file %s", async (_, first, answer, code, cause) => {
      tamper(first, answer);
      const error = await read(`${FIXTURE_URL}?token=secret`);

      expect(error).toMatchObject({ thrown: "CodecError", code });
      expect(error.message).toMatch(new RegExp(`file ${FIXTURE_URL}: .*${cause}`));
    });

    test("takes only a small file from a server without ranges", async () => {
      tamper(0, (response) => Boolean(response.end(readBytes(FIXTURE))));
      expect(await read()).toEqual(DIGESTS);
      const error = await read(FIXTURE_URL, { ...SMALL_BLOCKS, cacheBytes: 8192 });
      expect(error).toMatchObject({ thrown: "CodecError", code: "limit_exceeded" });
    });

    test("sends headers to another origin, which hides Content-Range", async () => {
      const headers = {
        "Access-Control-Allow-Origin": "*",
        "Access-Control-Allow-Headers": "Range, X-Key",
      };
      const intercept = (request, response) =>
        request.headers["x-key"] !== "1" &&
        status(request.method === "OPTIONS" ? 204 : 401)(response);
      const data = await serveFolders({ "/fixtures/": fixturePath() }, { headers, intercept });
      // The strict policy allows no other origin, so this site is served without it.
      const site = await serveFolders({ "/": session.root });
      const { page, run } = await session.visit(`/${tab.site}/`, "worker", site.origin);
      onTestFinished(() => Promise.all([page.close(), data.close(), site.close()]));
      const options = { headers: { "X-Key": "1" }, blockBytes: 2 ** 14 };
      expect(await run("readInParts", data.origin + FIXTURE_URL, PATHS, options)).toEqual(DIGESTS);
      expect(data.requests.map(({ method }) => method)).toContain("HEAD");
    });
  });
}
