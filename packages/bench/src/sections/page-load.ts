import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { quantisationBound, smoothField, timestreams } from "@scicodecs/samples";
import type { NdArray } from "scicodecs";
import { flacArrayCodec, zfpCodec } from "scicodecs/zarr";
import { bytesOf } from "../arrays.js";
import { checkError } from "../measure/contender.js";
import { median } from "../measure/timing.js";
import { RAW, type ZarrLayout, zarrCoder } from "../measure/zarr-coder.js";
import type { ReaderPage } from "../page/zarrita-alone.js";
import { browser, caller, openPage, serveSite } from "../peers/chromium.js";
import { atMost, type Cell, type Format, milliseconds } from "../report/table.js";
import type { Section } from "../section.js";

const STEP = 0.01;
const MOST_BYTES = 60_000;
const MOST_SECONDS = 0.02;
const kilobytes: Format = (bytes) => `${(bytes / 1e3).toFixed(1)} kB`;

type Site = Awaited<ReturnType<typeof serveSite>>;

interface Chunk {
  array: NdArray;
  codec: ZarrLayout["codecs"][number];
  bound: number;
}

/** Puts a one-chunk array on the site, and gives the chunk's key. */
async function publish({ folder }: Site, { array, codec }: Chunk): Promise<string> {
  const { store } = await zarrCoder({ chunkShape: array.shape, codecs: [codec] }).encode(array);
  rmSync(join(folder, "store"), { recursive: true, force: true });
  for (const [key, bytes] of store.set("/expected", bytesOf(array.data))) {
    const path = join(folder, "store", key);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
  }
  return `/c${"/0".repeat(array.shape.length)}`;
}

/** Opens new pages that read the chunk, and weighs the scripts that one of them fetched. */
async function visit(site: Site, chunk: Chunk, visits: number) {
  const key = await publish(site, chunk);
  const results = [];
  for (let count = 0; count < visits; count++) {
    site.server.requests.length = 0;
    const page = await openPage(site.server.origin);
    const result = await caller<ReaderPage>(page)("firstChunk", chunk.codec.name, key);
    await page.close();
    checkError(result.error, chunk.bound, chunk.codec.name);
    results.push(result);
  }
  const code = site.server.requests.filter(
    ({ path }) => path !== "/" && !path.startsWith("/store/"),
  );
  const gzipped = code.map(({ path }) => gzipSync(readFileSync(join(site.folder, path))).length);
  return {
    bytes: gzipped.reduce((sum, length) => sum + length, 0),
    load: median(results.map(({ load }) => load)),
    decode: median(results.map(({ decode }) => decode)),
  };
}

export default {
  title: "What a codec adds to a page",
  async run({ pace, wants }) {
    await browser();
    const field = smoothField("float32", [64, 64, 64]);
    const streams = timestreams("float32", [16, 16384]);
    const raw = { array: field, codec: RAW, bound: 0 };
    const chunks: Chunk[] = [
      { array: field, codec: zfpCodec({ tolerance: STEP }), bound: STEP },
      {
        array: streams,
        codec: flacArrayCodec({ quanta: STEP }),
        bound: quantisationBound(streams.data, STEP),
      },
    ];
    const base = (await visit(await serveSite("zarrita-alone"), raw, 1)).bytes;
    const site = await serveSite("zarrita-with-codecs");
    const unused = (await visit(site, raw, 1)).bytes - base;
    const rows: Cell[][] = [["register, with no codec in use", kilobytes(unused), "", ""]];
    for (const chunk of chunks.filter(({ codec }) => wants(codec.name))) {
      const { bytes, load, decode } = await visit(site, chunk, Math.min(pace.rounds, 5));
      rows.push([
        `register and ${chunk.codec.name}`,
        atMost(bytes - base, MOST_BYTES, kilobytes),
        milliseconds(load),
        atMost(decode, MOST_SECONDS, milliseconds),
      ]);
    }
    return {
      columns: ["Case", "Added, gzipped", "Loading the code", "Then the first 1 MiB chunk"],
      rows,
      notes: [
        `The same page with zarrita alone is ${kilobytes(base)}. Times are by the wall clock.`,
      ],
    };
  },
} satisfies Section;
