import {
  type ArrayNode,
  cellsOf,
  missingValues,
  type Region,
  reasonOf,
  showRegion,
} from "@scicodecs/containers";
import type { StridedArray } from "scicodecs";
import { type Progress, product, type View } from "../shared/model.js";
import { reducerFor } from "./reducers.js";
import type { TileCache } from "./tile-cache.js";
import { grainOf, tilingOf } from "./tiles.js";

const TURN_MILLISECONDS = 15;
const REPORT_MILLISECONDS = 300;
const MOST_VALUES_AT_ONCE = 2 ** 23;
/** After this many, the rest is unlikely to fare better. */
const MOST_ERRORS = 32;

export interface RenderOptions {
  ticket: number;
  pixels: number[];
  cache: TileCache;
  lanes: number;
  signal: AbortSignal;
  /** Gets the unfinished picture now and then. */
  report(progress: Progress): void;
}

/** Lets the messages that are waiting in, since one of them may make this request stale. */
const nextTurn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** Reads through the cache, and counts the time during which any read is under way. */
function timedReader(node: ArrayNode, { cache, signal }: RenderOptions) {
  const decoded = { bytes: 0, milliseconds: 0 };
  let [active, since] = [0, 0];
  const read = async (tile: Region): Promise<StridedArray> => {
    const key = showRegion(tile) + node.path;
    const cached = cache.get(key);
    if (cached) return cached;
    if (active++ === 0) since = performance.now();
    try {
      const values = await node.read(tile, signal);
      decoded.bytes += values.data.byteLength;
      cache.set(key, values);
      return values;
    } finally {
      const now = performance.now();
      decoded.milliseconds += now - since;
      since = now;
      active--;
    }
  };
  return { read, decoded };
}

/** A view's picture, with a hole for each chunk that fails. Undefined once `signal` aborts. */
export async function render(
  node: ArrayNode,
  view: View,
  options: RenderOptions,
): Promise<Progress | undefined> {
  const { ticket, pixels, signal, report } = options;
  const grain = grainOf(node);
  const reducer = reducerFor(view, pixels, node.dataType ?? "uint8", missingValues(node));
  const tiling = tilingOf({ shape: node.shape, grain }, view, reducer.strides);
  const { read, decoded } = timedReader(node, options);
  const errors: string[] = [];
  const goesOn = (): boolean => !signal.aborted && errors.length < MOST_ERRORS;

  const take = async (tile: Region): Promise<void> => {
    try {
      reducer.add(tile, await read(tile));
    } catch (error) {
      const chunks = [...cellsOf(tile, grain)];
      if (chunks.length === 1) errors.push(reasonOf(error));
      // One bad chunk must not hide the others of its tile.
      else for (const chunk of chunks) if (goesOn()) await take(chunk);
    }
  };

  await nextTurn();
  let [started, finished, turned, reported] = [0, 0, performance.now(), performance.now()];
  const progress = (): Progress => {
    const done = finished / tiling.count;
    return { ticket, picture: reducer.picture, done, errors, decoded };
  };
  const lane = async (): Promise<void> => {
    while (started < tiling.count && goesOn()) {
      await take(tiling.at(started++));
      finished++;
      if (performance.now() - turned < TURN_MILLISECONDS) continue;
      await nextTurn();
      turned = performance.now();
      if (turned - reported < REPORT_MILLISECONDS || signal.aborted) continue;
      reported = turned;
      report(progress());
    }
  };
  const length = Math.min(options.lanes, Math.ceil(MOST_VALUES_AT_ONCE / product(grain)));
  await Promise.all(Array.from({ length }, lane));
  return signal.aborted ? undefined : progress();
}
