// For the other scicodecs packages, which pin this one's exact version. Not a public API.

export { FlacArray } from "./array/flac-array.js";
export { decodeChunk, encodeChunk } from "./chunk/coding.js";
export { type ChunkSettings, checkChunkSettings } from "./chunk/settings.js";
export { BlockFiller } from "./group/block-filler.js";
export * from "./group/container.js";
export { GroupReader } from "./group/reader.js";
export { isFlacArrayGroup } from "./group/recognise.js";
export { runAsync, runSync } from "./group/steps.js";
export { isAsyncIterable, writeGroup } from "./group/write.js";
export * from "./hdf5/arguments.js";
