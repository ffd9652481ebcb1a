import type { DataType, Hdf5Chunk } from "@scicodecs/core";
import { countValues, isDataType } from "@scicodecs/core/internal";
import type { StoredFilter, TypeMetadata } from "./module.js";

const INTEGER = 0;
const FLOAT = 1;
const REFERENCE = 7;
const VARIABLE_LENGTH = 9;

/** The bytes that HDF5's own filters add to a chunk, for those that add a fixed number. */
const GROWTH: Record<number, number> = { 2: 0, 3: 4 };

/**
 * One filter of one dataset. HDF5 tells a filter only its `cd_values`, so the bridge learns the
 * rest before each call into HDF5.
 */
export interface Stage {
  dataset: string;
  id: number;
  /** The filter's name as the file has it. */
  storedName: string;
  cdValues: readonly number[];
  chunk: Hdf5Chunk;
}

function dataTypeOf({ type, size, signed }: TypeMetadata): DataType | undefined {
  if (type !== INTEGER && type !== FLOAT) return undefined;
  const name = `${type === FLOAT ? "float" : signed ? "int" : "uint"}${8 * size}`;
  return isDataType(name) ? name : undefined;
}

/** Whether elements point to other data, and so differ in size between memory and file. */
export function holdsPointers(element: TypeMetadata): boolean {
  const { type, vlen, compound_type, array_type } = element;
  const parts = compound_type?.members ?? (array_type ? [array_type] : []);
  return vlen || type === REFERENCE || type === VARIABLE_LENGTH || parts.some(holdsPointers);
}

export function stagesOf(
  dataset: string,
  element: TypeMetadata,
  shape: number[],
  filters: readonly StoredFilter[],
): Stage[] {
  const dataType = dataTypeOf(element);
  const elementSize = element.size;
  const bigEndian = dataType !== undefined && elementSize > 1 && !element.littleEndian;
  let byteLength = holdsPointers(element) ? undefined : countValues(shape) * elementSize;
  return filters.map(({ id, name, cd_values }, position) => {
    const chunk = { shape, dataType, elementSize, bigEndian, first: position === 0, byteLength };
    byteLength = byteLength !== undefined && id in GROWTH ? byteLength + GROWTH[id] : undefined;
    return { dataset, id, storedName: name, cdValues: cd_values, chunk };
  });
}

/** h5wasm joins a group's path and a name without minding a doubled slash. */
export function tidyPath(path: string): string {
  return path.replace(/\/+/g, "/");
}
