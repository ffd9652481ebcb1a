import { CodecError, type DataType } from "scicodecs";
import { formatJson, isObject } from "../json.js";
import type { Attributes } from "../model.js";
import { asValues, bytesPerValue, isDataType, unsupportedType } from "../values.js";
import type { Document, NodeMetadata } from "./documents.js";

export interface StoredCodec {
  name: string;
  configuration: Document;
}

/** An array's metadata, checked, and the same for both versions. */
export interface ArrayMetadata {
  shape: number[];
  chunks: number[];
  shards?: number[];
  typeName: string;
  dataType: DataType | undefined;
  fillValue?: number | bigint;
  dimensionNames?: (string | null)[];
  attributes: Attributes;
  /** Under the names that zarrita looks up. */
  codecs: StoredCodec[];
  keyPrefix: string[];
  separator: string;
}

const V2_KINDS: Record<string, string> = { i: "int", u: "uint", f: "float", c: "complex" };

function invalid(field: string, expected: string, value: unknown): CodecError {
  const found = value === undefined ? "missing" : formatJson(value, 0).slice(0, 80);
  return new CodecError("corrupt_data", `${field} must be ${expected}, but is ${found}`);
}

function extents(value: unknown, field: string, least: number, rank?: number): number[] {
  const valid = Array.isArray(value) && value.every((n) => Number.isSafeInteger(n) && n >= least);
  if (valid && value.length === (rank ?? value.length)) return value;
  throw invalid(
    field,
    `a list of ${rank === undefined ? "" : `${rank} `}integers from ${least} up`,
    value,
  );
}

function named(value: unknown, field: string): StoredCodec {
  if (typeof value === "string") return { name: value, configuration: {} };
  if (!isObject(value) || typeof value.name !== "string") throw invalid(field, "named", value);
  const configuration = isObject(value.configuration) ? value.configuration : {};
  return { name: value.name, configuration };
}

function codecList(value: unknown): StoredCodec[] {
  if (!Array.isArray(value) || value.length === 0) throw invalid("codecs", "a list", value);
  return value.map((codec) => named(codec, "each codec"));
}

function v2Codecs({ filters, compressor }: Document): StoredCodec[] {
  if (filters && !Array.isArray(filters)) throw invalid("filters", "a list or null", filters);
  const steps: unknown[] = [filters ?? [], compressor ?? []].flat();
  return steps.map((step) => {
    if (!isObject(step) || typeof step.id !== "string") throw invalid("a codec", "an id", step);
    const { id, ...configuration } = step;
    return { name: `numcodecs.${id}`, configuration };
  });
}

function v2TypeName(dtype: unknown, codecs: StoredCodec[]): string {
  if (Array.isArray(dtype)) return "compound";
  if (typeof dtype !== "string") throw invalid("dtype", 'a string such as "<f4"', dtype);
  const [, kind, width] = /^[<>|](\w)(\d*)$/.exec(dtype) ?? [];
  if (kind in V2_KINDS) return `${V2_KINDS[kind]}${8 * Number(width)}`;
  const isText = kind === "U" || kind === "S" || codecs[0]?.name === "numcodecs.vlen-utf8";
  return isText ? "string" : kind === "b" ? "bool" : dtype;
}

function fillValueOf(fill: unknown, dataType: DataType): number | bigint | undefined {
  if (fill === null || fill === undefined || unsupportedType(dataType)) return undefined;
  const isFloat = dataType.startsWith("float");
  const cell = asValues(new Uint8Array(bytesPerValue(dataType)), dataType);
  if (typeof fill === "string" && isFloat && /^0x[\da-f]{1,16}$/i.test(fill)) {
    return asValues(new Uint8Array(BigUint64Array.of(BigInt(fill)).buffer), dataType)[0];
  }
  const isNumber = ["number", "bigint", "boolean"].includes(typeof fill);
  if (isFloat && (isNumber || /^(NaN|[-+]?Infinity)$/.test(String(fill)))) {
    cell[0] = Number(fill);
    return cell[0];
  }
  if (isNumber && Number.isInteger(Number(fill))) {
    const exact = BigInt(fill as number);
    cell[0] = typeof cell[0] === "bigint" ? exact : Number(exact);
    if (BigInt(cell[0]) === exact) return cell[0];
  }
  throw invalid("fill_value", `a value of type ${dataType}`, fill);
}

/** xarray keeps dimension names and `_FillValue` in its own way in each version. */
function withoutXarrayEncoding(
  { version, attributes: stated, document }: NodeMetadata,
  rank: number,
  fillValue: number | bigint | undefined,
): Pick<ArrayMetadata, "attributes" | "dimensionNames"> {
  const attributes = { ...stated };
  const names = document.dimension_names ?? stated._ARRAY_DIMENSIONS;
  const isNamed = Array.isArray(names) && names.length === rank;
  if (isNamed) delete attributes._ARRAY_DIMENSIONS;
  if (version === 2 && isNamed && fillValue !== undefined) attributes._FillValue ??= fillValue;
  const { _FillValue: fill } = attributes;
  if (fillValue !== undefined && typeof fill === "string" && /^[\da-z+/]{11}=$/i.test(fill)) {
    const bytes = Uint8Array.from(atob(fill), (char) => char.charCodeAt(0));
    attributes._FillValue = asValues(bytes, "float64")[0];
  }
  if (!isNamed) return { attributes };
  return { attributes, dimensionNames: names.map((n) => (typeof n === "string" ? n : null)) };
}

type Layout = Omit<ArrayMetadata, "shape" | "dataType" | "attributes">;

function separatorOf(value: unknown): string {
  if (value === "." || value === "/") return value;
  throw invalid("the chunk key separator", '"." or "/"', value);
}

function v2Layout(document: Document, rank: number): Layout {
  const { order = "C" } = document;
  if (order !== "C" && order !== "F") throw invalid("order", '"C" or "F"', order);
  const codecs = v2Codecs(document);
  return {
    chunks: extents(document.chunks, "chunks", 1, rank),
    typeName: v2TypeName(document.dtype, codecs),
    codecs,
    keyPrefix: [],
    separator: separatorOf(document.dimension_separator ?? "."),
  };
}

function v3Layout(document: Document, rank: number): Layout {
  const grid = named(document.chunk_grid, "chunk_grid");
  if (grid.name !== "regular") throw invalid("chunk_grid", '"regular"', grid.name);
  const outer = extents(grid.configuration.chunk_shape, "chunk_shape", 1, rank);
  const keys = named(document.chunk_key_encoding, "chunk_key_encoding");
  const isV2 = keys.name === "v2";
  const codecs = codecList(document.codecs);
  const shard = codecs.find(({ name }) => name === "sharding_indexed")?.configuration;
  // zarrita would pass over these, and return wrong values.
  if (shard && codecs.length > 1) {
    throw new CodecError("unsupported_data", "zarrita cannot apply codecs around a shard");
  }
  if (Array.isArray(document.storage_transformers) && document.storage_transformers.length > 0) {
    throw new CodecError("unsupported_data", "zarrita cannot apply storage transformers");
  }
  return {
    chunks: shard ? extents(shard.chunk_shape, "the shard's chunk_shape", 1, rank) : outer,
    shards: shard && outer,
    typeName: named(document.data_type, "data_type").name,
    codecs: shard ? codecList(shard.codecs) : codecs,
    keyPrefix: isV2 ? [] : ["c"],
    separator: separatorOf(keys.configuration.separator ?? (isV2 ? "." : "/")),
  };
}

export function parseArrayMetadata(node: NodeMetadata): ArrayMetadata {
  const shape = extents(node.document.shape, "shape", 0);
  const layout = (node.version === 2 ? v2Layout : v3Layout)(node.document, shape.length);
  const { typeName } = layout;
  const dataType = typeName === "bool" ? "uint8" : isDataType(typeName) ? typeName : undefined;
  const fillValue = dataType && fillValueOf(node.document.fill_value, dataType);
  const xarray = withoutXarrayEncoding(node, shape.length, fillValue);
  return { shape, dataType, fillValue, ...layout, ...xarray };
}
