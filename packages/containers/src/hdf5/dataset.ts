import type { Dataset } from "h5wasm";
import { CodecError, type DataType, type TypedArray } from "scicodecs";
import { describeHdf5Filter, lackingFilter } from "../codecs/describe.js";
import type { ArrayNode } from "../model.js";
import { checkRegion, gridOf } from "../regions.js";
import { nameOf, noChildren } from "../tree.js";
import { asValues, checkSize, countValues, inCOrder, isDataType, newArray } from "../values.js";
import { mendText, readAttributes, typeNameOf } from "./attributes.js";
import type { ReadAt } from "./cursor.js";
import { fillValueBytes, storageBytes } from "./object-header.js";

/** What all the nodes of one file share. */
export interface Hdf5Context {
  isNetcdf: boolean;
  /** Opens the file's own bytes for the length of a call. Undefined if they make no sense. */
  withBytes<Result>(action: (read: ReadAt) => Result): Result | undefined;
  /** An object's place in the file, which is the same through every link. */
  addressOf(object: Pick<Dataset, "create_reference">): number;
}

function dimensionNamesOf(dataset: Dataset, rank: number): (string | null)[] | undefined {
  const { attrs } = dataset;
  const labels = "DIMENSION_LABELS" in attrs ? dataset.get_dimension_labels() : [];
  const names = Array.from({ length: rank }, (_, axis) => {
    const [scale] = "DIMENSION_LIST" in attrs ? dataset.get_attached_scales(axis) : [];
    const isOwnScale = axis === 0 && "CLASS" in attrs && dataset.get_scale_name() !== null;
    return labels[axis] || nameOf(scale ?? (isOwnScale ? dataset.path : "")) || null;
  });
  return names.some(Boolean) ? names : undefined;
}

function fillValueOf(
  dataset: Dataset,
  type: DataType,
  context: Hdf5Context,
): number | bigint | undefined {
  const { size, littleEndian } = dataset.metadata;
  const bytes = context.withBytes((read) => fillValueBytes(read, context.addressOf(dataset)));
  if (bytes?.length !== size) return undefined;
  return asValues(littleEndian ? bytes.slice() : bytes.toReversed(), type)[0];
}

function dataTypeIn({ metadata }: Dataset, typeName: string): DataType | undefined {
  if (typeName === "bool") return "uint8";
  const name = typeName === "enum" ? typeNameOf({ ...metadata, type: 0 }) : typeName;
  return isDataType(name) && name !== "float16" ? name : undefined;
}

export function hdf5Array(dataset: Dataset, shape: number[], context: Hdf5Context): ArrayNode {
  const { metadata, path } = dataset;
  const typeName = typeNameOf(metadata);
  const dataType = dataTypeIn(dataset, typeName);
  const chunks = metadata.chunks ?? undefined;
  const filters = chunks ? dataset.filters : [];
  const unreadable =
    filters.map(lackingFilter).find(Boolean) ??
    (dataType ? undefined : `its values are ${typeName}, which cannot be read as numbers`);
  const { omitted, ...attributes } = readAttributes(dataset, context.isNetcdf);
  if (typeName === "string" && !metadata.vlen) {
    omitted.push("the fixed width of its strings, and any bytes in them that are not text");
  }
  if (typeName === "enum") omitted.push("the names of its enumeration's values");
  if (metadata.maxshape?.some((extent, axis) => extent !== shape[axis])) {
    omitted.push("its room to grow (an unlimited dimension)");
  }
  const readText = async (): Promise<string[]> =>
    [dataset.value].flat().map((text) => mendText(String(text), metadata));
  return {
    kind: "array",
    path,
    ...attributes,
    omitted,
    shape,
    typeName,
    dataType,
    chunks,
    dimensionNames: dimensionNamesOf(dataset, shape.length),
    fillValue: dataType && fillValueOf(dataset, dataType, context),
    codecs: filters.map((filter) => describeHdf5Filter(filter)),
    unreadable,
    children: noChildren,
    readText: typeName === "string" ? readText : undefined,
    async storedSize() {
      const count = countValues(gridOf(shape, chunks ?? shape));
      const address = context.addressOf(dataset);
      const bytes = context.withBytes((read) => storageBytes(read, address, count));
      return bytes === undefined ? undefined : { bytes, estimated: false };
    },
    async read(region) {
      if (unreadable || !dataType) throw new CodecError("unsupported_data", String(unreadable));
      checkRegion(region, shape);
      checkSize(dataType, region.shape);
      if (countValues(region.shape) === 0) return newArray(dataType, region.shape);
      if (shape.length === 0) return newArray(dataType, [], dataset.value as number | bigint);
      const ranges = region.start.map((at, axis): [number, number] => [
        at,
        at + region.shape[axis],
      ]);
      const { buffer } = dataset.slice(ranges) as TypedArray;
      return inCOrder(asValues(new Uint8Array(buffer), dataType), region.shape);
    },
  };
}
