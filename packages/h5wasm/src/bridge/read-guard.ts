import { CodecError, countValues, show } from "@scicodecs/core/internal";
import { type Bridge, errorAbout, type Operation } from "./bridge.js";
import type { Catalogue } from "./catalogue.js";
import { findFailingChunk, type Selection } from "./failing-chunk.js";
import type { DatasetMetadata, Module } from "./module.js";
import { holdsPointers } from "./pipeline.js";

/** After a failure h5wasm goes on to free the strings that it takes the buffer to point to. */
export function clearPointers(module: Module, metadata: DatasetMetadata, address: bigint): void {
  if (!holdsPointers(metadata)) return;
  const start = Number(address);
  module.HEAPU8.fill(0, start, start + metadata.size * metadata.total_size);
}

function errorOf(action: () => unknown): CodecError | undefined {
  try {
    action();
  } catch (error) {
    if (error instanceof CodecError) return error;
    throw error;
  }
  return undefined;
}

/** Makes a failed read throw. h5wasm would return whatever its buffer held before. */
export function guardReads(bridge: Bridge, catalogue: Catalogue): void {
  const { module } = bridge.library;
  const { get_dataset_data, get_region_data } = module;
  const reading = (file: bigint, path: string): Operation =>
    catalogue.operationOn(file, path, ["corrupt_data", "read it"]);

  module.get_dataset_data = (file, path, count, offset, strides, address) => {
    const operation = reading(file, path);
    const attempt = (...selection: (bigint[] | null)[]): CodecError | undefined => {
      const [count, offset, strides] = selection;
      const read = (): number => get_dataset_data(file, path, count, offset, strides, address);
      return errorOf(() => bridge.run(operation, read));
    };
    const error = attempt(count, offset, strides);
    if (!error) return 0;

    const metadata = module.get_dataset_metadata(file, path);
    const shape = metadata.shape ?? [];
    const counts = count?.map(Number) ?? shape;
    clearPointers(module, { ...metadata, total_size: countValues(counts) }, address);
    if (error.code !== "corrupt_data" || !metadata.chunks || holdsPointers(metadata)) throw error;

    const selection: Selection = {
      count: counts,
      offset: offset?.map(Number) ?? shape.map(() => 0),
      stride: strides?.map(Number) ?? shape.map(() => 1),
    };
    const found = findFailingChunk(selection, metadata.chunks, error, (part) =>
      attempt(...[part.count, part.offset, part.stride].map((numbers) => numbers.map(BigInt))),
    );
    if (!found) throw error;
    throw errorAbout(`${operation.subject}, chunk at ${show(found.origin)}`, found.error.cause);
  };

  module.get_region_data = (file, reference, address) => {
    const operation = reading(file, module.get_referenced_name(file, reference, false));
    try {
      return bridge.run(operation, () => get_region_data(file, reference, address));
    } catch (error) {
      clearPointers(module, module.get_region_metadata(file, reference), address);
      throw error;
    }
  };
}
