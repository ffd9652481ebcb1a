export type { DataType, TypedArray } from "./data-types.js";
export { CodecError, type CodecErrorCode } from "./errors.js";
export type { Hdf5Chunk, Hdf5Filter, Hdf5FilterArguments } from "./hdf5-filter.js";
export { getLimits, type Limits, setLimits } from "./limits.js";
export type { NdArray, StridedArray } from "./nd-array.js";
export type { ParallelOptions } from "./workers/parallel.js";
export type { RegisterOptions } from "./zarr/register.js";
export type { CodecRegistry } from "./zarr/zarrita.js";
