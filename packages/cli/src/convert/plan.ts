// What each node of the input becomes.
import {
  type ArrayNode,
  type CodecEntry,
  countValues,
  isLossy,
  joinPath,
  missingValues,
  nameOf,
  parentOf,
  type Settings,
  type Target,
  type TreeNode,
} from "@scicodecs/containers";
import { Refusal } from "../errors.js";
import type { Value } from "../work/compare.js";
import { isNumeric, type NumericArray } from "../work/tiles.js";
import { type CodecChoice, codecNamed } from "./choice.js";
import { defaultChunks, givenChunks } from "./chunks.js";
import type { Notes } from "./notes.js";

export interface ArrayPlan {
  source: NumericArray;
  /** In the output. */
  path: string;
  codec: CodecEntry;
  settings: Settings;
  target: Target;
  missing: Value[];
}

/** One node of the output. Without a plan, it is a group or an array of text. */
export interface Item {
  node: TreeNode;
  path: string;
  plan?: ArrayPlan;
}

export interface PlanOptions extends CodecChoice {
  container: Target["container"];
  chunks?: number[];
  skipUnreadable?: boolean;
  notes: Notes;
}

export function planArray(
  source: NumericArray,
  path: string,
  options: Omit<PlanOptions, "notes" | "named">,
): ArrayPlan {
  const { codec, settings, container, chunks: given } = options;
  const missing = missingValues(source);
  const chunks = given ? givenChunks(source, given) : defaultChunks(source, codec);
  const target = { container, dataType: source.dataType, chunks, missing: missing[0] };
  return { source, path, codec, settings, target, missing };
}

/** The arrays that place other arrays' values, by the conventions of netCDF and CF. */
function coordinatePaths(nodes: TreeNode[]): Set<string> {
  const paths = nodes.flatMap((node) => {
    if (node.kind === "other") return [];
    const { coordinates, bounds, climatology } = node.attributes;
    const named = [coordinates, bounds, climatology].flatMap((names) =>
      typeof names === "string" ? names.split(/\s+/) : [],
    );
    const folder = node.kind === "group" ? node.path : parentOf(node.path);
    const isAxis = node.kind === "array" && node.dimensionNames?.join() === nameOf(node.path);
    return [
      ...named.map((name) => joinPath(name.startsWith("/") ? "" : folder, name)),
      ...(isAxis ? [node.path] : []),
    ];
  });
  return new Set(paths);
}

/** Lossy settings are meant for the measurements, not for what labels or counts them. */
function planSuitably(
  source: NumericArray,
  path: string,
  options: PlanOptions,
  role: "alone" | "member" | "coordinate",
): ArrayPlan {
  const { notes, codec, named } = options;
  const fits =
    role === "alone" || (role === "member" && options.chunks?.length === source.shape.length);
  const chunks = fits ? options.chunks : undefined;
  if (options.chunks && !fits && role === "member")
    notes.add(source.path, "default chunks, since --chunks has another rank");
  const instead = (name: string, why?: string): ArrayPlan => {
    if (why) notes.add(source.path, `kept exactly, with ${name}, since ${why}`);
    return planArray(source, path, { ...options, chunks, codec: codecNamed(name), settings: {} });
  };
  if (source.shape.length === 0 || countValues(source.shape) === 0 || codec.name === "none")
    return instead("none");
  if (source.typeName === "bool") return instead("gzip", "the values are booleans");
  if (role === "coordinate") return instead("gzip", "the values are coordinates");

  let { settings } = options;
  const isInteger = !source.dataType.startsWith("float");
  const wantsLoss =
    role === "alone" && codec.layout === "blocks" && settings.tolerance === undefined;
  const staysExact = isInteger && isLossy(settings) && !wantsLoss;
  if (staysExact) settings = settings.level === undefined ? {} : { level: settings.level };
  const plan = planArray(source, path, { ...options, chunks, settings });
  const refusal = codec.refuses?.(plan.target, settings);
  if (refusal && (/--/.test(refusal) || (role === "alone" && (named || isLossy(settings))))) {
    throw new Refusal(`${source.path === "/" ? "" : `${source.path}: `}${codec.name} ${refusal}`);
  }
  if (refusal) return instead("gzip", `${codec.name} ${refusal}`);
  const mayOverflow = /^uint(32|64)/.test(source.dataType) && codec.layout === "blocks";
  if (mayOverflow && !isLossy(settings) && !(named && role === "alone")) {
    return instead("gzip", `${codec.name} has no unsigned types this wide`);
  }
  if (staysExact) notes.add(source.path, "kept exactly, since the values are integers");
  return plan;
}

function whyLeftOut(node: TreeNode, { skipUnreadable }: PlanOptions): string | undefined {
  const failure =
    node.kind === "other" ? node.damaged && node.description : isNumeric(node) && node.unreadable;
  if (failure && !skipUnreadable) {
    throw new Refusal(`${node.path}: ${failure}. To convert the rest, add --skip-unreadable`);
  }
  if (failure) return `the whole of it (${failure})`;
  if (node.kind === "other") return node.description;
  const { dataType, readText, typeName } = node as ArrayNode;
  return node.kind === "array" && !dataType && !readText
    ? `an array of type ${typeName}`
    : undefined;
}

/** `nodes` is a tree, parents first, whose top goes to `topPath` in the output. */
export function planTree(nodes: TreeNode[], topPath: string, options: PlanOptions): Item[] {
  const { notes } = options;
  const coordinates = coordinatePaths(nodes);
  const isAlone = nodes.filter(isNumeric).length === 1;
  const folders = new Set([parentOf(nodes[0].path)]);
  const items: Item[] = [];
  for (const node of nodes) {
    const isOrphan = node !== nodes[0] && !folders.has(parentOf(node.path));
    const reason = isOrphan
      ? "a member of a flacarray group; convert it with --dataset"
      : whyLeftOut(node, options);
    if (reason) {
      notes.lost(node.path, reason);
      continue;
    }
    for (const what of node.omitted) notes.lost(node.path, what);
    if (node.kind === "array" && node.shards) notes.lost(node.path, "its shards");
    const path = joinPath(topPath, node.path.slice(nodes[0].path.length));
    const role = isAlone ? "alone" : coordinates.has(node.path) ? "coordinate" : "member";
    const plan = isNumeric(node) ? planSuitably(node, path, options, role) : undefined;
    if (node.kind === "group" || plan?.codec.writesGroup) folders.add(node.path);
    else folders.delete(node.path);
    items.push({ node, path, plan });
  }
  return items;
}
