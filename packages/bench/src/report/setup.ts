import { availableParallelism, cpus, totalmem, type } from "node:os";
import { basename } from "node:path";
import type { Options } from "../options.js";
import { readManifest } from "../peers/npm.js";
import { versions } from "../resources.js";

/** What a reader needs to repeat the run. */
export function describeSetup({ data, pace, quick }: Options): string[] {
  const ours = readManifest(new URL("../../../../", import.meta.url))?.version;
  const form = import.meta.resolve("scicodecs").endsWith(".ts") ? "source" : "built bundle";
  const others = [...versions].map(([name, version]) => `, ${name} ${version}`).join("");
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const clock = pace.clock === "cpu" ? "processor time" : "wall clock";
  return [
    `Machine: ${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory}, ${type()} ${process.arch}.`,
    `Versions: scicodecs ${ours} (${form}), Node ${process.versions.node}${others}.`,
    `Data: ${data ? `the .npy files of ${basename(data)}` : "generated"}.`,
    `Timing: ${clock}, medians of up to ${pace.rounds} rounds${quick ? ", quick run" : ""}; ` +
      `${Math.round(process.uptime())} s in all.`,
  ];
}
