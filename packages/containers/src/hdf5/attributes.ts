import type { Attribute, Dataset, Group, Metadata } from "h5wasm";
import type { DataType } from "scicodecs";
import type { GroupNode } from "../model.js";
import { countValues, isDataType } from "../values.js";

const CLASSES = "int float time string bitfield opaque compound reference enum vlen array complex";

/** How HDF5 and netCDF record dimensions, which the model holds as `dimensionNames`. */
const BOOKKEEPING =
  /^(DIMENSION_(LIST|LABELS)|REFERENCE_LIST|_Netcdf4(Dimid|Coordinates)|_NCProperties|_nc3_strict)$/;

export function typeNameOf({ type, size, signed, enum_type }: Metadata): string {
  const kind = CLASSES.split(" ")[type] ?? "unknown";
  if (kind === "int") return `${signed ? "" : "u"}int${8 * size}`;
  if (kind === "float") return `float${8 * size}`;
  const members = Object.keys(enum_type?.members ?? {}).sort();
  return members.join() === "FALSE,TRUE" && size === 1 ? "bool" : kind;
}

function nested(values: unknown[], shape: number[]): unknown {
  if (shape.length === 0) return values[0];
  const step = countValues(shape.slice(1));
  const part = (i: number): unknown[] => values.slice(i * step, (i + 1) * step);
  return Array.from({ length: shape[0] }, (_, i) => nested(part(i), shape.slice(1)));
}

/** h5wasm reads text that is marked as ASCII one byte at a time, but netCDF puts UTF-8 there. */
export function mendText(text: string, { cset }: Metadata): string {
  if (cset === 1 || !/\P{ASCII}/u.test(text)) return text;
  const alphabet = new TextDecoder("ascii").decode(Uint8Array.from({ length: 256 }, (_, i) => i));
  const bytes = Uint8Array.from(text, (char) => {
    const code = char.charCodeAt(0);
    return code < 256 ? code : alphabet.indexOf(char);
  });
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return text;
  }
}

function plainValue(attribute: Attribute, typeName: string, isNetcdf: boolean): unknown {
  const { shape, value, metadata } = attribute;
  if (!shape) return typeName === "string" ? "" : [];
  const items = shape.length === 0 ? [value] : Array.from(value as ArrayLike<unknown>);
  const plain = items.map((item) => {
    if (typeof item === "string") return mendText(item, metadata);
    if (typeName === "bool") return Boolean(item);
    return typeof item === "bigint" && Number.isSafeInteger(Number(item)) ? Number(item) : item;
  });
  // netCDF has no scalar attributes, only lists of one.
  return nested(plain, isNetcdf && plain.length === 1 ? [] : shape);
}

export function readAttributes(
  owner: Group | Dataset,
  isNetcdf: boolean,
): Pick<GroupNode, "attributes" | "attributeTypes" | "omitted"> {
  const entries: [string, unknown][] = [];
  const types: [string, DataType][] = [];
  const omitted: string[] = [];
  const { attrs } = owner;
  const isScale = "CLASS" in attrs && attrs.CLASS.value === "DIMENSION_SCALE";
  for (const name of Object.keys(attrs)) {
    if (BOOKKEEPING.test(name) || (isScale && (name === "CLASS" || name === "NAME"))) continue;
    let typeName = "unknown";
    try {
      const attribute = attrs[name];
      typeName = typeNameOf(attribute.metadata);
      if (isDataType(typeName) || typeName === "string" || typeName === "bool") {
        entries.push([name, plainValue(attribute, typeName, isNetcdf)]);
        if (isDataType(typeName)) types.push([name, typeName]);
        continue;
      }
    } catch {
      // h5wasm throws for a type that it cannot read, which is reported like the others.
    }
    omitted.push(`the attribute ${name}, of type ${typeName}`);
  }
  return {
    attributes: Object.fromEntries(entries),
    attributeTypes: Object.fromEntries(types),
    omitted,
  };
}
