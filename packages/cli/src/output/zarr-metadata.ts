import {
  type ArrayNode,
  type Attributes,
  asBytes,
  JsonFloat,
  type ZarrCodecMetadata,
} from "@scicodecs/containers";
import type { Encoding } from "../convert/coders.js";
import type { Notes } from "../convert/notes.js";
import type { ArrayPlan, Item } from "../convert/plan.js";

function asFloats(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asFloats);
  return typeof value === "number" ? new JsonFloat(value) : value;
}

function holdsNonFinite(value: unknown): boolean {
  if (typeof value === "number") return !Number.isFinite(value);
  return typeof value === "object" && value !== null && Object.values(value).some(holdsNonFinite);
}

export function zarrAttributes({ node, plan }: Item, notes: Notes): Attributes {
  const isFloatArray = plan && !plan.codec.writesGroup && plan.source.dataType.startsWith("float");
  const entries = Object.entries(node.attributes).map(([name, value]) => {
    // xarray reads a float's _FillValue only in this form.
    if (
      name === "_FillValue" &&
      isFloatArray &&
      [value].flat().length === 1 &&
      typeof value !== "string"
    ) {
      return [name, Buffer.from(asBytes(Float64Array.of(Number(value)))).toString("base64")];
    }
    if (holdsNonFinite(value))
      notes.add(
        node.path,
        `NaN or infinity in the attribute ${name} becomes text, as JSON requires`,
      );
    return [name, node.attributeTypes?.[name]?.startsWith("float") ? asFloats(value) : value];
  });
  return Object.fromEntries(entries);
}

/** The fill value is what masks keep exactly, and what pads the chunks at the edges. */
export function zarrEncoding(
  { source, codec, settings, target }: ArrayPlan,
  checksum: boolean,
): Encoding & { kind: "zarr" } {
  const { dataType, chunks } = target;
  const usual = dataType.startsWith("float") ? Number.NaN : dataType.endsWith("64") ? 0n : 0;
  const codecs = codec.zarr?.(settings, target) ?? [];
  if (checksum && !codec.checksummed && codec.name !== "none")
    codecs.push({ name: "crc32c", configuration: {} });
  return { kind: "zarr", chunks, codecs, fillValue: target.missing ?? source.fillValue ?? usual };
}

export function groupDocument(attributes: Attributes = {}): object {
  return { zarr_format: 3, node_type: "group", attributes };
}

export function arrayDocument(
  { shape, dataType, typeName, dimensionNames }: ArrayNode,
  layout: { chunks: number[]; codecs: ZarrCodecMetadata[]; fillValue: unknown },
  attributes: Attributes,
): object {
  const isBool = typeName === "bool";
  return {
    zarr_format: 3,
    node_type: "array",
    shape,
    data_type: isBool ? "bool" : (dataType ?? "string"),
    chunk_grid: { name: "regular", configuration: { chunk_shape: layout.chunks } },
    chunk_key_encoding: { name: "default", configuration: { separator: "/" } },
    fill_value: isBool ? Boolean(layout.fillValue) : layout.fillValue,
    codecs: layout.codecs,
    dimension_names: dimensionNames,
    attributes,
  };
}

/** One chunk of the `vlen-utf8` codec: a count, then each string after its length. */
export function textChunk(texts: string[]): Uint8Array {
  const uint32 = (value: number): Uint8Array => asBytes(Uint32Array.of(value));
  const parts = texts
    .map((text) => Buffer.from(text))
    .flatMap((bytes) => [uint32(bytes.length), bytes]);
  return Buffer.concat([uint32(texts.length), ...parts]);
}
