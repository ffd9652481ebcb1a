import { formatJson, newArray, type TreeNode } from "@scicodecs/containers";
import type { Dataset, Group } from "h5wasm";
import type { DataType } from "scicodecs";
import type { WriteContext } from "./writer.js";

/** These describe values, and readers expect them in the values' own type. */
const TYPED_AS_VALUES = /^(_FillValue|missing_value|valid_(min|max|range))$/;

/** The shape of nested lists, or undefined if they are ragged. */
function shapeOf(value: unknown): number[] | undefined {
  if (!Array.isArray(value)) return [];
  const [first = [], ...others] =
    value.length > 0 ? value.map((item) => shapeOf(item) ?? [-1]) : [];
  const isEven = !first.includes(-1) && others.every((shape) => shape.join() === first.join());
  return isEven ? [value.length, ...first] : undefined;
}

/** The first of the candidates that holds every item exactly. */
function numbersOf(
  items: unknown[],
  candidates: (DataType | undefined)[],
): ArrayBufferView | undefined {
  if (!items.every((item) => ["number", "bigint", "boolean"].includes(typeof item)))
    return undefined;
  const isWhole = items.every((item) => Number.isInteger(Number(item)) && !Object.is(item, -0));
  for (const type of candidates) {
    if (!type || type === "float16" || (!isWhole && !type.startsWith("float"))) continue;
    const { data } = newArray(type, [items.length]);
    const exact = items.map((item) =>
      type.startsWith("float") ? Number(item) : BigInt(item as number),
    );
    exact.forEach((item, i) => {
      data[i] = type.endsWith("int64") ? item : Number(item);
    });
    if (type.startsWith("float") || exact.every((item, i) => BigInt(data[i]) === item)) return data;
  }
  return undefined;
}

function writeAttribute(
  owner: Group | Dataset,
  node: TreeNode,
  name: string,
  { notes, isNetcdf }: WriteContext,
): void {
  const value = node.attributes[name];
  const shape = shapeOf(value);
  const items: unknown[] = [value].flat(32);
  const valueType = node.kind === "array" && TYPED_AS_VALUES.test(name) ? node.dataType : undefined;
  const isBool = items.length > 0 && items.every((item) => typeof item === "boolean");
  const types: (DataType | undefined)[] = [
    node.attributeTypes?.[name],
    valueType,
    isBool ? "int8" : "int64",
  ];
  const numbers =
    shape &&
    numbersOf(items, [
      ...types,
      items.some((item) => typeof item === "bigint") ? "uint64" : undefined,
      "float64",
    ]);
  if (numbers) {
    if (isBool) notes.add(node.path, `the boolean attribute ${name} becomes an integer`);
    // netCDF has no scalar attributes, only lists of one.
    owner.create_attribute(
      name,
      numbers as Float64Array,
      isNetcdf && shape.length === 0 ? [1] : shape,
    );
  } else if (shape && items.every((item) => typeof item === "string" && !item.includes("\0"))) {
    // netCDF takes only a string of fixed length for its ordinary text type.
    const isChars = isNetcdf && typeof value === "string" && value !== "";
    owner.create_attribute(
      name,
      items as string[],
      shape,
      isChars ? `A${Buffer.byteLength(value)}` : "S",
    );
  } else {
    notes.add(node.path, `the attribute ${name} becomes JSON text`);
    owner.create_attribute(name, formatJson(value, 0));
  }
}

export function writeAttributes(
  owner: Group | Dataset,
  node: TreeNode,
  context: WriteContext,
): void {
  const names = Object.keys(node.attributes);
  for (const name of names) writeAttribute(owner, node, name, context);
  // h5wasm does not say when HDF5 refuses one.
  const written = new Set(Object.keys(owner.attrs));
  for (const name of names.filter((other) => !written.has(other))) {
    context.notes.lost(node.path, `the attribute ${name}, which HDF5 refused`);
  }
}
