import { type ArrayNode, listTree, type TreeNode } from "@scicodecs/containers";
import { Refusal } from "../errors.js";
import { someOf } from "../text.js";
import { isNumeric, type NumericArray } from "../work/tiles.js";
import type { Input } from "./open.js";

function arraysIn(nodes: TreeNode[]): ArrayNode[] {
  return nodes.filter((node) => node.kind === "array");
}

export async function isLoneArray({ root }: Input): Promise<boolean> {
  return root.kind === "array" && (await root.children()).length === 0;
}

/** The node that `--dataset` names, or else the root, and everything under it. */
export async function selectTree(input: Input, dataset: string | undefined): Promise<TreeNode[]> {
  const top = dataset === undefined ? input.root : await input.open(dataset);
  if (top) return listTree(top);
  const paths = arraysIn(await listTree(input.root)).map(({ path }) => path);
  const known = paths.length > 0 ? `; its arrays are ${someOf(paths)}` : "";
  throw new Refusal(`${input.name} has no ${dataset}${known}`);
}

/** For a command that must see every array. */
export function checkListed(input: Input, [top]: TreeNode[]): void {
  if (top.kind !== "group" || !top.unlisted) return;
  throw new Refusal(
    `${input.name} has no consolidated metadata, so its arrays cannot be listed; name one with --dataset`,
  );
}

export function checkReadable(input: Input, node: TreeNode): NumericArray {
  if (isNumeric(node) && !node.unreadable) return node;
  const reason = node.kind === "other" ? node.description : (node as ArrayNode).unreadable;
  throw new Refusal(`${node.path === "/" ? input.name : node.path}: ${reason}`);
}

/** The array that was named, or the only one that there is. */
export function onlyArray(input: Input, nodes: TreeNode[]): NumericArray {
  const [top] = nodes;
  if (top.kind !== "group") return checkReadable(input, top);
  const candidates = nodes.filter(
    (node) => node.kind === "array" || (node.kind === "other" && node.damaged),
  );
  if (candidates.length === 1) return checkReadable(input, candidates[0]);
  if (candidates.length === 0) throw new Refusal(`${input.name} holds no array`);
  const paths = candidates.map(({ path }) => path);
  throw new Refusal(
    `${input.name} holds ${paths.length} arrays; choose one with --dataset: ${someOf(paths)}`,
  );
}
