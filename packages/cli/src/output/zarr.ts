import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  type ArrayNode,
  type Attributes,
  countValues,
  formatJson,
  gridOf,
  parentOf,
  RECEIPT_NAME,
} from "@scicodecs/containers";
import { writeFlacArray } from "scicodecs/zarr";
import * as zarr from "zarrita";
import type { Item } from "../convert/plan.js";
import { about, Refusal } from "../errors.js";
import { putInStore } from "../files.js";
import { folderStore } from "../input/folder-store.js";
import { flacBatches, ifMissing, type WriteContext, type Writer } from "./writer.js";
import {
  arrayDocument,
  groupDocument,
  textChunk,
  zarrAttributes,
  zarrEncoding,
} from "./zarr-metadata.js";

const METADATA = "zarr.json";

type Put = (key: string, contents: Uint8Array | string) => void;

function checkNames(items: Item[]): void {
  const unfit = items.find(
    ({ path }) =>
      /\/(\.\.|zarr\.json)(\/|$)/.test(path) ||
      (process.platform === "win32" && path.includes("\\")),
  );
  if (unfit)
    throw new Refusal(
      `Zarr cannot hold the name ${unfit.path}; convert that node by itself with --dataset`,
    );
}

async function writeText(array: ArrayNode, put: Put, attributes: Attributes): Promise<void> {
  const chunks = array.shape.map((extent) => Math.max(extent, 1));
  const layout = { chunks, codecs: [{ name: "vlen-utf8", configuration: {} }], fillValue: "" };
  put(METADATA, formatJson(arrayDocument(array, layout, attributes)));
  if (countValues(array.shape) === 0) return;
  put(["c", ...chunks.map(() => 0)].join("/"), textChunk((await array.readText?.()) ?? []));
}

/** Every rank writes its share of the chunks, and the first writes all else. */
async function writeItem({ node, path, plan }: Item, context: WriteContext): Promise<void> {
  const { copier, notes } = context;
  const put: Put = (key, contents) => putInStore(context.path, join(path, key), contents);
  const attributes = zarrAttributes({ node, path, plan }, notes);
  const isFirst = copier.share.rank === 0;
  if (plan && !plan.codec.writesGroup) {
    const encoding = zarrEncoding(plan, context.checksum);
    const { chunks } = encoding;
    const destination = { store: context.path, array: path };
    await copier.copy(plan, chunks, { encoding, chunks, destination, ifMissing: ifMissing(plan) });
    if (!isFirst) return;
    put(METADATA, formatJson(arrayDocument(plan.source, encoding, attributes)));
    put(RECEIPT_NAME, formatJson({ chunks: countValues(gridOf(plan.source.shape, chunks)) }));
  } else if (plan || node.kind === "group") {
    if (isFirst) put(METADATA, formatJson(groupDocument(attributes)));
    if (!plan) return;
    const store = {
      ...folderStore(join(context.path, path)),
      set: async (key: string, bytes: Uint8Array) => put(key, bytes),
    };
    const group = await zarr.open.v3(store, { kind: "group" });
    await writeFlacArray(group, flacBatches(plan, context), { shape: plan.source.shape });
  } else if (isFirst) await writeText(node as ArrayNode, put, attributes);
}

/** Each document as text, so that its numbers stay exactly as they were written. */
function membersUnder(root: string, prefix = ""): string[] {
  return readdirSync(join(root, prefix))
    .sort()
    .flatMap((name) => {
      const file = join(root, prefix, name, METADATA);
      if (!existsSync(file)) return [];
      const text = readFileSync(file, "utf8").trim();
      const below =
        JSON.parse(text).node_type === "group" ? membersUnder(root, `${prefix}${name}/`) : [];
      return [`${JSON.stringify(prefix + name)}: ${text}`, ...below];
    });
}

/** As zarr-python does it, so that the store can be listed over HTTP. */
function consolidate(root: string): void {
  const file = join(root, METADATA);
  const members = membersUnder(root).join(",\n").replaceAll("\n", "\n    ");
  const holder = `{"kind": "inline", "must_understand": false, "metadata": {\n    ${members}\n  }}`;
  writeFileSync(
    file,
    readFileSync(file, "utf8").replace(
      /\s*}\s*$/,
      () => `,\n  "consolidated_metadata": ${holder}\n}`,
    ),
  );
}

export const writeZarr: Writer = async (items, context) => {
  checkNames(items);
  for (const item of items) await about(item.node.path, () => writeItem(item, context));
  if (context.copier.share.rank > 0) return;
  const [top] = items;
  for (let path = top.path; path !== "/"; path = parentOf(path)) {
    putInStore(context.path, join(parentOf(path), METADATA), formatJson(groupDocument()));
  }
  if (top.path !== "/" || top.node.kind === "group") consolidate(context.path);
};
