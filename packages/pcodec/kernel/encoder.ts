// The passes over a chunk's latents. The caller decides which to run, and writes all metadata.
export { takeSample } from "./encode/cuts";
export { convolve, difference } from "./encode/deltas";
export { listDistinct, toIndices } from "./encode/dictionary";
export { bitsOfFit, fitBins } from "./encode/fit";
export { findLookbacks } from "./encode/lookback";
export {
  latentOfBase,
  splitFloatMult,
  splitFloatQuant,
  splitIntMult,
  toDivisors,
  toDoubles,
  toLatents,
} from "./encode/split";
export { finishCodes, writeBatch } from "./encode/write";
