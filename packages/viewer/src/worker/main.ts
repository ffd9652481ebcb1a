// One worker serves one file, so ending the worker frees all that the file held.
import {
  type ArrayNode,
  type Container,
  reasonOf,
  type StoredSize,
  type TreeNode,
  wholeRegion,
} from "@scicodecs/containers";
import { expose } from "comlink";
import { showValue } from "../shared/format.js";
import type { NodeInfo, Progress, Source, View } from "../shared/model.js";
import { describe } from "./describe.js";
import { render } from "./render.js";
import { openSource } from "./sources.js";
import { TileCache } from "./tile-cache.js";

const CACHE_BYTES = 2 ** 27;
const READS_AT_ONCE = 6;

const nodes = new Map<string, TreeNode>();
const cache = new TileCache(CACHE_BYTES);
let container: Container;
let report: (progress: Progress) => void;
let drawing = new AbortController();

function remember(node: TreeNode): NodeInfo {
  nodes.set(node.path, node);
  return describe(node, container.format);
}

const arrayAt = (path: string): ArrayNode => nodes.get(path) as ArrayNode;

/** Only a message crosses to the page, so it must be that of the root cause. */
function explained<Args extends unknown[], Result>(call: (...args: Args) => Promise<Result>) {
  return (...args: Args): Promise<Result> =>
    call(...args).catch((error: unknown) => {
      throw new Error(reasonOf(error));
    });
}

const reader = {
  open: explained(async (source: Source, onProgress: typeof report) => {
    container = await openSource(source);
    report = onProgress;
    return { format: container.format, root: remember(container.root) };
  }),

  find: explained(async (path: string): Promise<NodeInfo> => {
    const node = await container.open(path);
    if (!node) throw new Error("the file has nothing at this path");
    return remember(node);
  }),

  children: explained(async (path: string) => (await arrayAt(path).children()).map(remember)),

  storedSize: explained(
    (path: string): Promise<StoredSize | undefined> => arrayAt(path).storedSize(),
  ),

  /** Every value as text, for scalars and strings. */
  texts: explained(async (path: string): Promise<string[]> => {
    const node = arrayAt(path);
    if (node.readText) return node.readText();
    const { data } = await node.read(wholeRegion(node.shape));
    return [...data].map((value) => showValue(value, node.dataType));
  }),

  /** Ends the drawing before it. Resolves to nothing if it is ended in its turn. */
  draw: explained((ticket: number, path: string, view: View, pixels: number[]) => {
    drawing.abort();
    drawing = new AbortController();
    // HDF5 reads synchronously, so more at once would only keep newer requests waiting.
    const lanes = container.format.startsWith("Zarr") ? READS_AT_ONCE : 1;
    const { signal } = drawing;
    return render(arrayAt(path), view, { ticket, pixels, cache, lanes, signal, report });
  }),

  stop: (): void => drawing.abort(),
};

export type Reader = typeof reader;

expose(reader);
