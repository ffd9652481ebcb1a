import {
  type ArrayNode,
  formatJson,
  nameOf,
  rawBytes,
  reasonOf,
  type StoredSize,
  showCodecs,
  type TreeNode,
} from "@scicodecs/containers";
import type { RawFlags } from "./input/locate.js";
import { openInput } from "./input/open.js";
import { selectTree } from "./input/select.js";
import type { Session } from "./session.js";
import { showBytes, showRatio, showShape, tableOf } from "./text.js";

export interface InfoFlags extends RawFlags {
  dataset?: string;
  attributes?: boolean;
  json?: boolean;
}

const LONGEST_ATTRIBUTE = 100;

interface Entry {
  node: TreeNode;
  stored?: StoredSize;
  problem?: string;
}

async function entryOf(node: TreeNode): Promise<Entry> {
  if (node.kind !== "array") return { node };
  const problem = node.dataType && node.unreadable;
  try {
    return { node, problem, stored: await node.storedSize() };
  } catch (error) {
    return { node, problem: reasonOf(error) };
  }
}

function asJson({ node, stored, problem }: Entry): object {
  const { path, kind, attributes } = node;
  if (node.kind === "other") return { path, kind, description: node.description };
  if (node.kind === "group")
    return { path, kind, attributes, unlisted: node.unlisted || undefined };
  const bytes = rawBytes(node);
  return {
    path,
    kind,
    shape: node.shape,
    dataType: node.typeName,
    chunks: node.chunks ?? null,
    shards: node.shards,
    dimensionNames: node.dimensionNames,
    fillValue: node.fillValue,
    codecs: node.codecs,
    bytes: bytes ?? null,
    storedBytes: stored?.bytes ?? null,
    ratio: bytes && stored?.bytes ? bytes / stored.bytes : null,
    estimated: stored?.estimated || undefined,
    unreadable: problem ?? node.unreadable,
    attributes,
  };
}

function arrayCells(array: ArrayNode, stored: StoredSize | undefined): string[] {
  const { shape, dimensionNames, chunks, shards } = array;
  const names = dimensionNames ? ` (${dimensionNames.map((name) => name ?? "?").join(", ")})` : "";
  const about = stored?.estimated ? "~" : "";
  return [
    showShape(shape) + names,
    array.typeName,
    (chunks ? showShape(chunks) : "-") + (shards ? ` in ${showShape(shards)}` : ""),
    stored ? about + showBytes(stored.bytes) : "-",
    about + showRatio(rawBytes(array), stored?.bytes),
    showCodecs(array.codecs),
  ];
}

function rowsOf({ node, stored, problem }: Entry, top: string, flags: InfoFlags): string[][] {
  const below = node.path.slice(top.length).split("/").filter(Boolean);
  const indent = "  ".repeat(below.length);
  const slash = node.kind === "group" && node.path !== "/" ? "/" : "";
  const name = (below.length > 0 ? indent + nameOf(node.path) : top) + slash;
  const remarks = problem ? [`cannot be read: ${problem}`] : [];
  if (node.kind === "group" && node.unlisted) {
    remarks.push("cannot be listed without consolidated metadata; name an array with --dataset");
  }
  for (const [key, value] of flags.attributes ? Object.entries(node.attributes) : []) {
    const text = formatJson(value, 0);
    remarks.push(
      `@${key} = ${text.slice(0, LONGEST_ATTRIBUTE)}${text.length > LONGEST_ATTRIBUTE ? "…" : ""}`,
    );
  }
  const cells =
    node.kind === "array"
      ? arrayCells(node, stored)
      : node.kind === "other"
        ? [node.description]
        : [];
  return [[name, ...cells], ...remarks.map((remark) => [`${indent}    ${remark}`])];
}

export async function info(name: string, flags: InfoFlags, session: Session): Promise<number> {
  const input = await openInput(name, flags, session, "metadata");
  const nodes = await selectTree(input, flags.dataset);
  const entries: Entry[] = [];
  for (const node of nodes) entries.push(await entryOf(node));
  if (flags.json) {
    session.printJson({ format: input.format, nodes: entries.map(asJson) });
  } else {
    const heads = ["name", "shape", "type", "chunks", "stored", "ratio", "codec"];
    const rows = entries.flatMap((entry) => rowsOf(entry, nodes[0].path, flags));
    session.print(`${name}: ${input.format}`);
    for (const line of tableOf([heads, ...rows])) session.print(line);
  }
  return nodes.some((node) => node.kind === "other" && node.damaged) ? 1 : 0;
}
