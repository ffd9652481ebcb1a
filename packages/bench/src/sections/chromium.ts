import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { bytesOf } from "../arrays.js";
import { flacCases } from "../cases/flac.js";
import { zfpCases } from "../cases/zfp.js";
import type { Recipe } from "../measure/coders.js";
import type { Contender } from "../measure/contender.js";
import type { Trial } from "../measure/timing.js";
import type { TimingPage } from "../page/timing.js";
import { caller, openPage, timingSite } from "../peers/chromium.js";
import { compareCases } from "../section.js";

/** A page cannot read its own processor time, but the browser's tools can. */
async function threadClock(page: Page): Promise<() => Promise<number>> {
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable");
  return async () => {
    const { metrics } = await tools.send("Performance.getMetrics");
    const metric = metrics.find(({ name }) => name === "ThreadTime");
    if (!metric) throw new Error("this Chromium gives no processor time; use --clock wall");
    return metric.value;
  };
}

export default compareCases("In Chromium", async (inputs) => {
  const { folder, server } = await timingSite();
  const page = await openPage(server.origin);
  const call = caller<TimingPage>(page);
  const threadSeconds = await threadClock(page);

  const inPage = (recipe: Recipe): Contender => ({
    name: "scicodecs",
    async enter({ data, shape }, clock) {
      writeFileSync(join(folder, "array"), bytesOf(data));
      await call("enter", recipe, data.constructor.name, shape);
      const trial =
        (work: "encode" | "decode"): Trial =>
        async (calls) => {
          if (clock === "wall") return call("time", work, calls);
          const start = await threadSeconds();
          await call("time", work, calls);
          return (await threadSeconds()) - start;
        };
      return { encode: trial("encode"), decode: trial("decode"), outcome: () => call("outcome") };
    },
  });

  return [...zfpCases(inputs), ...flacCases(inputs)].map((entry) => ({
    ...entry,
    name: `${entry.recipe.codec === "zfp" ? "zfp" : "FLAC"}, ${entry.name}`,
    ours: inPage(entry.recipe),
    peers: entry.peers.slice(0, 1),
    targets: { decode: 1, encode: 1 },
  }));
});
