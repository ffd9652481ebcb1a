import {
  type ArrayNode,
  formatJson,
  gridOf,
  missingValues,
  rawBytes,
  showCodecs,
  type TreeNode,
} from "@scicodecs/containers";
import type { DataType } from "scicodecs";
import { showValue } from "../shared/format.js";
import { type ArrayInfo, type NodeInfo, product } from "../shared/model.js";
import { grainOf, isFlacGroup } from "./tiles.js";

const LONGEST_TEXT = 4000;
const MOST_CHUNKS_TO_COUNT = 2 ** 14;
/** A Zarr store that cannot be listed is measured by decoding a few chunks. */
const LARGEST_CHUNK_TO_SAMPLE = 2 ** 21;

function attributeText(value: unknown, dataType?: DataType): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint") return showValue(value, dataType);
  if (!Array.isArray(value)) return formatJson(value, 0);
  const item = (inner: unknown): string =>
    typeof inner === "string" ? JSON.stringify(inner) : attributeText(inner, dataType);
  return `[${value.slice(0, LONGEST_TEXT).map(item).join(", ")}]`;
}

function shortened(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}… (cut short)` : text;
}

function describeArray(node: ArrayNode, format: string): ArrayInfo {
  const { shape, typeName, dataType, chunks, shards, attributes, unreadable } = node;
  const isPacked = "scale_factor" in attributes || "add_offset" in attributes;
  const hasLargeChunks = product(chunks ?? []) > LARGEST_CHUNK_TO_SAMPLE;
  const hasManyChunks = product(gridOf(shape, chunks ?? shape)) > MOST_CHUNKS_TO_COUNT;
  return {
    shape,
    typeName,
    dataType,
    shards,
    unreadable,
    isPacked,
    chunks: isFlacGroup(node) ? undefined : chunks,
    grain: grainOf(node),
    axisNames: shape.map((_, axis) => node.dimensionNames?.[axis] ?? `axis ${axis}`),
    codec: showCodecs(node.codecs),
    codecNames: node.codecs.map(({ name }) => name),
    rawBytes: rawBytes(node),
    isSlowToMeasure:
      !isFlacGroup(node) && (format.startsWith("Zarr") ? hasLargeChunks : hasManyChunks),
    missing: missingValues(node),
    // A packed array's units are those of its unpacked values.
    units: typeof attributes.units === "string" && !isPacked ? attributes.units : "",
  };
}

export function describe(node: TreeNode, format: string): NodeInfo {
  const attributes = Object.entries(node.attributes).map(([name, value]): [string, string] => [
    name,
    shortened(attributeText(value, node.attributeTypes?.[name])),
  ]);
  for (const phrase of node.omitted) {
    if (phrase.startsWith("the attribute")) attributes.push(["(not shown)", phrase]);
  }
  return {
    path: node.path,
    attributes,
    array: node.kind === "array" ? describeArray(node, format) : undefined,
    hasChildren: node.kind === "group",
    unlisted: node.kind === "group" && Boolean(node.unlisted),
    other:
      node.kind === "other" ? { description: node.description, damaged: node.damaged } : undefined,
  };
}
