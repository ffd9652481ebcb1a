import { CodecError, type DataType, type TypedArray } from "@scicodecs/core";
import { allocate, bytesOf, type Fields } from "@scicodecs/core/internal";
import type { ByteRange, GroupSource, RangeReader } from "@scicodecs/flac-array/internal";
import {
  type ColumnName,
  type Columns,
  DATASET_NAMES,
  type DatasetName,
  GROUP_ATTRIBUTES,
  type GroupDatasets,
  STARTS_ATTRIBUTES,
} from "@scicodecs/format/internal";
import type { Dataset, Group } from "h5wasm";
import { attributesOf, checkOpen, datasetIn, dataTypeOfDataset } from "./datasets.js";

// Every slice passes through h5wasm's memory, which never shrinks.
const SLICE_BYTES = 16 * 2 ** 20;

/** A flacarray group in an HDF5 file. */
export class Hdf5Source implements GroupSource {
  readonly #datasets: Partial<Record<DatasetName, Dataset>> = {};

  constructor(private readonly group: Group) {}

  attributes(): Fields {
    return attributesOf(this.group, GROUP_ATTRIBUTES);
  }

  datasets(): GroupDatasets {
    const found: GroupDatasets = {};
    for (const name of DATASET_NAMES) {
      const dataset = datasetIn(this.group, name);
      if (!dataset) continue;
      this.#datasets[name] = dataset;
      const attributes = name === "stream_starts" ? attributesOf(dataset, STARTS_ATTRIBUTES) : {};
      const shape = dataset.shape as number[];
      found[name] = { dataType: dataTypeOfDataset(dataset), shape, attributes };
    }
    return found;
  }

  columns(names: readonly ColumnName[]): Columns {
    checkOpen(this.group);
    return Object.fromEntries(names.map((name) => [name, this.#column(name)]));
  }

  rangeReader(): RangeReader {
    checkOpen(this.group);
    return (ranges) => ranges.map((range) => this.#bytes(range));
  }

  #bytes([start, end]: ByteRange): Uint8Array {
    const compressed = this.#datasets.compressed as Dataset;
    if (end > start && end - start <= SLICE_BYTES) {
      return compressed.slice([[start, end]]) as Uint8Array;
    }
    const bytes = allocate("uint8", end - start);
    for (let from = start; from < end; from += SLICE_BYTES) {
      bytes.set(this.#bytes([from, Math.min(from + SLICE_BYTES, end)]), from - start);
    }
    return bytes;
  }

  /**
   * When a filter fails, h5wasm returns whatever its memory held, unless `installFilters` has made
   * it throw. Streams have checksums, but the table has none. So a filtered column is read twice,
   * each time just after other bytes have been through the same memory.
   */
  #column(name: ColumnName): TypedArray {
    const dataset = this.#datasets[name] as Dataset;
    if (dataset.filters.length === 0) return columnValues(dataset);
    const { size, total_size } = dataset.metadata;
    const available = this.#datasets.compressed?.shape?.[0] ?? 0;
    const [first, second] = [0, 1].map((shift) => {
      if (size * total_size < available) this.#bytes([shift, shift + size * total_size]);
      return columnValues(dataset);
    });
    const again = bytesOf(second);
    if (bytesOf(first).every((byte, at) => byte === again[at])) return first;
    throw new CodecError(
      "corrupt_data",
      `HDF5 could not read ${dataset.path}: it is damaged, or needs a filter; call installFilters`,
    );
  }
}

/** h5wasm gives a dataset of no axes as a bare number. */
function columnValues(dataset: Dataset): TypedArray {
  const { value } = dataset;
  if (ArrayBuffer.isView(value)) return value as TypedArray;
  return allocate(dataTypeOfDataset(dataset) as DataType, 1).fill(value as never);
}
