import { largestError, timestreams } from "@scicodecs/samples";
import { FileSystemStore } from "@zarrita/storage";
import { FlacArray, type NdArray } from "scicodecs";
import { openFlacArray, writeFlacArray } from "scicodecs/zarr";
import * as zarr from "zarrita";
import { checkError } from "../measure/contender.js";
import { raceHere } from "../measure/timing.js";
import { atMost, type Cell, milliseconds, percent, whole } from "../report/table.js";
import { scratchFolder } from "../resources.js";
import type { Section } from "../section.js";

type Read = (samples: [number, number]) => NdArray | Promise<NdArray>;

const STARTS = { start: 0, middle: 0.5, end: 0.99 };

async function readersOf(flac: FlacArray): Promise<Record<string, Read>> {
  const group = await zarr.create(new FileSystemStore(scratchFolder()));
  await writeFlacArray(group, flac);
  const stored = await openFlacArray(group);
  return {
    FlacArray: (samples) => flac.toArray({ samples }),
    "Zarr group on disk": (samples) => stored.read({ samples }),
  };
}

export default {
  title: "1% of a long stream against all of it",
  async run({ pace, quick, wants }) {
    const length = quick ? 2e6 : 1e7;
    const stream = timestreams("int32", [length]);
    const ranges = Object.values(STARTS).map((fraction): [number, number] => {
      const start = Math.round(fraction * length);
      return [start, start + length / 100];
    });
    ranges.push([0, length]);
    const rows: Cell[][] = [];
    for (const [name, read] of Object.entries(await readersOf(FlacArray.from(stream)))) {
      if (!wants(name)) continue;
      for (const range of ranges) {
        checkError(largestError(stream.data.subarray(...range), (await read(range)).data), 0, name);
      }
      const reads = ranges.map((range) => () => read(range));
      const seconds = await raceHere(reads, pace);
      const all = seconds[ranges.length - 1];
      for (const [index, place] of Object.keys(STARTS).entries()) {
        const share = atMost(seconds[index] / all, 0.1, percent);
        rows.push([`${name}, ${place}`, milliseconds(seconds[index]), milliseconds(all), share]);
      }
    }
    const notes = [`One stream of ${whole(length)} int32 samples.`];
    return { columns: ["Case", "1%", "All", "Share of the time"], rows, notes };
  },
} satisfies Section;
