import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { rejectionOf, scratchFolder } from "@scicodecs/testing";
import { build } from "tsup";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { getLimits, runPieces, setLimits } from "../src/internal.js";
import { workerPool } from "../src/workers/pool.js";

const [folder, remove] = scratchFolder();
const script = pathToFileURL(join(folder, "jobs.mjs"));
const source = (path) => fileURLToPath(new URL(path, import.meta.url));

beforeAll(() =>
  build({
    entry: { jobs: source("sample-jobs.ts"), pool: source("../src/workers/pool.ts") },
    outDir: folder,
    outExtension: () => ({ js: ".mjs" }),
    format: "esm",
    config: false,
    silent: true,
  }),
);
afterAll(remove);

describe("the pool", () => {
  const pool = workerPool(script, 2);

  test("spreads jobs over its workers, and no more", async () => {
    const threads = await Promise.all(
      Array.from({ length: 20 }, () => pool.run("thread", () => [])),
    );
    expect(new Set(threads).size).toBe(2);
  });

  test("leaves the caller's buffers attached, and sends only a view's own bytes", async () => {
    const values = Float64Array.of(1, 2, 3);
    expect(await pool.run("doubled", () => [values])).toEqual(Float64Array.of(2, 4, 6));
    expect(await pool.run("received", () => [values.subarray(1, 2)])).toBe(8);
    expect(values).toEqual(Float64Array.of(1, 2, 3));
  });

  test("applies the caller's limits, and brings errors back as CodecError", async () => {
    const defaults = getLimits();
    setLimits({ maxArrayBytes: 10 });
    const refused = pool.run("allocate", () => [11]);
    setLimits(defaults);
    expect((await rejectionOf(refused)).code).toBe("limit_exceeded");
    expect((await pool.run("allocate", () => [11])).length).toBe(11);
  });

  test("rejects only the job of a dead worker, and replaces it", async () => {
    const single = workerPool(script, 1);
    const before = await single.run("thread", () => []);
    const [died, queued] = [single.run("die", () => []), single.run("thread", () => [])];
    expect((await rejectionOf(died)).message).toContain("worker died");
    expect(await queued).not.toBe(before);
  });

  test("names a script that does not start", async () => {
    const missing = workerPool(new URL("missing.mjs", script), 1);
    const jobs = Array.from({ length: 5 }, () => rejectionOf(missing.run("thread", () => [])));
    for (const error of await Promise.all(jobs)) expect(error.message).toContain("missing.mjs");
  });

  test("keeps Node alive while busy, and lets it exit when idle", () => {
    // Printed at exit: were the idle workers holding Node, they would be gone by then.
    const program = `
      import { workerPool } from ${JSON.stringify(new URL("pool.mjs", script).href)};
      let exits = 0;
      process.on("worker", (worker) => worker.on("exit", () => exits++));
      process.on("beforeExit", () => console.log("exits", exits));
      workerPool(new URL(${JSON.stringify(script.href)}), 2)
        .run("doubled", () => [[21]]).then(([value]) => console.log(value + ""));`;
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
      encoding: "utf8",
      env: { ...process.env, FORCE_COLOR: "0" },
    });
    expect(output).toBe("42\nexits 0\n");
  });
});

describe("runPieces", () => {
  const pieces = (results, count = 50) => ({
    count,
    job: "doubled",
    args: (piece) => [[piece]],
    collect([value], piece) {
      results[piece] = value;
    },
  });

  test("collects every piece, with rising progress that ends at 1", async () => {
    const [results, progress] = [[], []];
    await runPieces(script, pieces(results, 4), {
      workers: 2,
      onProgress: (f) => progress.push(f),
    });
    expect(results).toEqual([0, 2, 4, 6]);
    expect(progress).toEqual([0.25, 0.5, 0.75, 1]);
  });

  test("stops at an abort, and collects nothing afterwards", async () => {
    const results = [];
    const controller = new AbortController();
    const options = { workers: 2, signal: controller.signal, onProgress: () => controller.abort() };
    await expect(runPieces(script, pieces(results), options)).rejects.toMatchObject({
      name: "AbortError",
    });
    await runPieces(script, pieces([]), { workers: 2 });
    expect(results.flat().length).toBe(1);
    await expect(runPieces(script, pieces([]), options)).rejects.toBe(controller.signal.reason);
  });

  test("gives the failure of the earliest piece, not the first to arrive", async () => {
    const failing = {
      count: 4,
      job: "fail",
      args: (piece) => [piece, piece ? 0 : 200],
      collect() {},
    };
    expect((await rejectionOf(runPieces(script, failing, { workers: 2 }))).message).toBe("piece 0");
  });

  test("with follow, each piece starts from the result before it", async () => {
    const results = [];
    let last = 1;
    const follow = ([value]) => {
      last = value;
    };
    await runPieces(
      script,
      { ...pieces(results, 6), args: () => [[last]], follow },
      { workers: 2 },
    );
    expect(results).toEqual([2, 4, 8, 16, 32, 64]);
  });

  test("lets the event loop turn, even if results come faster than they are collected", async () => {
    let [sinceTurn, most, running] = [0, 0, true];
    const turn = () => {
      sinceTurn = 0;
      if (running) setImmediate(turn);
    };
    turn();
    const collect = () => {
      most = Math.max(most, ++sinceTurn);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    };
    await runPieces(script, { ...pieces([]), collect }, { workers: 2 });
    running = false;
    expect(most).toBeLessThanOrEqual(4);
  });

  test.each([{ workers: 0 }, { signal: true }, { onProgress: 1 }])(
    "refuses %j",
    async (options) => {
      const error = await rejectionOf(runPieces(script, pieces([]), options));
      expect(error.message).toContain(Object.keys(options)[0]);
    },
  );
});
