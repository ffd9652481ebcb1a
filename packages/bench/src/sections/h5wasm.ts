import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { largestError, usualStep } from "@scicodecs/samples";
import * as h5wasm from "h5wasm/node";
import type { ZfpModeOptions } from "scicodecs";
import { installFilters, zfpFilter } from "scicodecs/h5wasm";
import { bytesOf, chunksWithin, isComplete, type NamedArray } from "../arrays.js";
import { asError } from "../measure/compare.js";
import { checkError } from "../measure/contender.js";
import { inFreshProcess } from "../measure/fresh-process.js";
import { type Pace, raceHere } from "../measure/timing.js";
import { importPeer, noteVersion } from "../peers/npm.js";
import { atLeast, type Cell, times, whole } from "../report/table.js";
import { scratchFolder } from "../resources.js";
import type { Section } from "../section.js";

type Library = Pick<typeof h5wasm, "File">;

interface Layout {
  shape: number[];
  chunks: number[];
}

/** Replaces a file of raw float32 values with an HDF5 file of them. */
export async function convertToHdf5(path: string, layout: Layout, mode: ZfpModeOptions) {
  const data = new Float32Array(new Uint8Array(readFileSync(path)).buffer);
  await installFilters(h5wasm);
  const file = new h5wasm.File(path, "w");
  file.create_dataset({ name: "data", data, ...layout, ...zfpFilter(mode) });
  file.close();
}

/** Opens the file each time, so that HDF5's chunk cache is empty. */
function read(library: Library, path: string): Float32Array {
  const file = new library.File(path, "r");
  try {
    return (file.get("data") as h5wasm.Dataset).value as Float32Array;
  } finally {
    file.close();
  }
}

async function withPlugins(): Promise<Library> {
  type Plugins = { install_local_plugins(module: unknown): void };
  const plugins = await importPeer<Plugins>("h5wasm-plugins", "index.mjs");
  const older = await import("h5wasm-0.8/node");
  plugins.install_local_plugins(await older.ready);
  noteVersion("h5wasm-0.8");
  return older as unknown as Library;
}

async function speeds(array: NamedArray, mode: ZfpModeOptions, readers: Library[], pace: Pace) {
  const path = join(scratchFolder(), "data.h5");
  writeFileSync(path, bytesOf(array.data));
  const layout = { shape: array.shape, chunks: chunksWithin(array, [64, 64, 64]) };
  // Written elsewhere: after a failed decode h5wasm returns old heap, which must not hold the values.
  await inFreshProcess(import.meta.url, convertToHdf5, path, layout, mode);
  for (const library of readers) {
    checkError(largestError(array.data, read(library, path)), mode.tolerance ?? 0, array.name);
  }
  const reads = readers.map((library) => () => read(library, path));
  return (await raceHere(reads, pace)).map((seconds) => array.data.byteLength / 1e6 / seconds);
}

export default {
  title: "Reading zfp through h5wasm",
  async run({ inputs, pace, wants }) {
    await installFilters(h5wasm);
    noteVersion("h5wasm");
    const peer = await withPlugins().catch(asError);
    const readers = peer instanceof Error ? [h5wasm] : [h5wasm, peer];
    const rows: Cell[][] = [];
    // The peer's filter aborts on float64.
    for (const array of inputs.fields().filter(({ data }) => data instanceof Float32Array)) {
      if (array.shape.length !== 3 || !isComplete(array)) continue;
      for (const mode of [{ tolerance: usualStep(array.data) }, {}]) {
        const name = `${array.name}, ${mode.tolerance ? "lossy" : "reversible"}`;
        if (!wants(name)) continue;
        const [ours, theirs] = await speeds(array, mode, readers, pace);
        const ratio = atLeast(theirs && ours / theirs, 3, times);
        rows.push([name, whole(ours), theirs ? whole(theirs) : "–", ratio]);
      }
    }
    const notes = peer instanceof Error ? [`No figure for h5wasm-plugins: ${peer.message}`] : [];
    return { columns: ["Case", "MB/s", "h5wasm-plugins", "Ratio"], rows, notes };
  },
} satisfies Section;
