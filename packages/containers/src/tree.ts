import type { ArrayNode, OtherNode, TreeNode } from "./model.js";
import { bytesPerValue, countValues } from "./values.js";

export const noChildren = async (): Promise<TreeNode[]> => [];

/** With one slash in front and none behind. */
export function joinPath(...parts: string[]): string {
  const names = parts.flatMap((part) => part.split("/"));
  return `/${names.filter((name) => name !== "" && name !== ".").join("/")}`;
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function parentOf(path: string): string {
  return joinPath(path.slice(0, path.lastIndexOf("/")));
}

export function otherNode(path: string, description: string, damaged = false): OtherNode {
  const empty = { attributes: {}, omitted: [], children: noChildren };
  return { kind: "other", path, description, damaged, ...empty };
}

/** A node and everything under it, parents first. */
export async function listTree(node: TreeNode): Promise<TreeNode[]> {
  const nodes = [node];
  for (const child of await node.children()) {
    for (const below of await listTree(child)) nodes.push(below);
  }
  return nodes;
}

/** The size of an array's values in memory. */
export function rawBytes({ dataType, shape }: ArrayNode): number | undefined {
  return dataType && countValues(shape) * bytesPerValue(dataType);
}

/**
 * The finite values that mark a hole: the CF attributes, and a fill value other than 0, which is
 * every format's default and so says nothing. Each compares equal to a stored value.
 */
export function missingValues({ attributes, fillValue, dataType }: ArrayNode): (number | bigint)[] {
  const stated = [attributes._FillValue, fillValue || undefined, attributes.missing_value].flat();
  const values = stated.flatMap((value): (number | bigint)[] => {
    if (typeof value !== "bigint" && !Number.isFinite(value)) return [];
    const number = Number(value);
    if (dataType === "float32") return [Math.fround(number)];
    if (dataType?.startsWith("float")) return [number];
    if (!Number.isInteger(number)) return [];
    return [dataType?.endsWith("64") ? BigInt(value as number | bigint) : number];
  });
  return [...new Set(values)];
}
