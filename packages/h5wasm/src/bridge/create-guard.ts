import type { Hdf5Filter } from "@scicodecs/core";
import { CodecError, checkInteger, invalidField, show } from "@scicodecs/core/internal";
import { type Bridge, errorAbout, type Operation } from "./bridge.js";
import { ChunkGrid } from "./chunk-grid.js";
import { missingFilter } from "./filter-names.js";
import type { TypeMetadata } from "./module.js";
import { stagesOf, tidyPath } from "./pipeline.js";
import { Rehearsal } from "./rehearsal.js";
import { callFilter, checkWritable, encodeChunk } from "./run-filter.js";

const GZIP = 1;

/** The settings of a new dataset, as h5wasm 0.10 passes them. */
interface Request extends TypeMetadata {
  shape: bigint[];
  chunks: bigint[] | null;
  compression: number;
  compression_opts: number[];
}

/** Earlier releases pass one argument for each of these. */
const POSITIONS =
  "shape maxshape chunks type size signed vlen compression compression_opts track_order";

function requestOf(settings: unknown[]): Request {
  if (!Array.isArray(settings[0])) return settings[0] as Request;
  const fields = POSITIONS.split(" ").map((name, position) => [name, settings[position]]);
  return { littleEndian: true, ...Object.fromEntries(fields) };
}

function withCdValues(settings: unknown[], cdValues: readonly number[]): unknown[] {
  return Array.isArray(settings[0])
    ? settings.with(POSITIONS.split(" ").indexOf("compression_opts"), cdValues)
    : settings.with(0, { ...(settings[0] as Request), compression_opts: cdValues });
}

function checkCdValues(values: unknown, field: string): number[] {
  if (!Array.isArray(values) && !(values instanceof Uint32Array)) {
    throw invalidField(field, "an array of integers", values);
  }
  // C filters read some of these as signed, so callers may give them so.
  const check = (value: unknown, at: number): number =>
    checkInteger(value, `${field}[${at}]`, -(2 ** 31), 2 ** 32 - 1) >>> 0;
  return Array.from(values, check);
}

/** Does what HDF5 leaves to `can_apply` and `set_local`, and encodes every chunk. */
function rehearse(
  filter: Hdf5Filter,
  request: Request,
  dataset: string,
  data: () => Uint8Array,
  onChunk: (origin: number[]) => void,
): Required<Pick<Operation, "stages" | "rehearsal">> {
  checkWritable(filter);
  const shape = request.shape.map(Number);
  const chunkShape = (request.chunks ?? []).map(Number);
  if (shape.length === 0 || chunkShape.length !== shape.length || chunkShape.some((n) => n < 1)) {
    throw invalidField("chunks", `one extent above 0 for each of ${shape.length} axes`, chunkShape);
  }
  const given = checkCdValues(request.compression_opts, "compression_opts");
  const { id, name } = filter;
  const [stage] = stagesOf(dataset, request, chunkShape, [{ id, name, cd_values: given }]);
  if (filter.setLocal) {
    const stored = callFilter(filter, "invalid_config", () =>
      filter.setLocal?.(given, stage.chunk),
    );
    stage.cdValues = checkCdValues(stored, `the result of ${name}'s setLocal`);
  }
  const grid = new ChunkGrid(data, shape, chunkShape, request.size);
  const rehearsal = new Rehearsal(grid, (bytes, origin) => {
    onChunk(origin);
    return encodeChunk(filter, stage, bytes);
  });
  return { stages: [stage], rehearsal };
}

/** HDF5 would create the dataset all the same: unfiltered, or with no chunks. */
function checkOtherFilter(bridge: Bridge, { compression, compression_opts }: Request): void {
  if (compression === GZIP && compression_opts[0] > 9) {
    throw new CodecError(
      "invalid_config",
      `${compression_opts[0]} is no gzip level; h5wasm takes a number for a filter's id ` +
        "only if compression_opts is given, so pass [] at the least",
    );
  }
  if (compression && !bridge.hasFilter(compression)) throw missingFilter(compression);
}

/** Makes `create_dataset` either store every chunk or throw. */
export function guardCreation(bridge: Bridge, onCreate: () => void): void {
  const { module } = bridge.library;
  const create = module.create_dataset;
  module.create_dataset = (file, path, address, ...given) => {
    if (bridge.probing) return create(file, path, address, ...given);
    onCreate();
    const dataset = tidyPath(path);
    const operation: Operation = {
      subject: `dataset ${dataset}`,
      otherwise: ["invalid_config", "create it"],
      stages: [],
    };
    let settings = given;
    let origin: number[] | undefined;
    try {
      const request = requestOf(given);
      const filter = bridge.filters.get(request.compression);
      if (filter) {
        const data = (): Uint8Array => module.HEAPU8.subarray(Number(address));
        const onChunk = (at: number[]): void => {
          origin = at;
        };
        Object.assign(operation, rehearse(filter, request, dataset, data, onChunk));
        settings = withCdValues(given, operation.stages[0].cdValues);
      } else checkOtherFilter(bridge, request);
    } catch (error) {
      throw error instanceof Error && error.name === "CodecError"
        ? errorAbout(`${operation.subject}${origin ? `, chunk at ${show(origin)}` : ""}`, error)
        : error;
    }
    return bridge.run(operation, () => create(file, path, address, ...settings));
  };
}
