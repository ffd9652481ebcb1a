// One FLAC stream: a run of samples to bytes, and back.

export { chooseQuantisation, type QuantumRule } from "./choose-quantisation.js";
export {
  type DecodeStreamOptions,
  decodeStream,
  decodeStreamWindow,
  WINDOW_MARGIN,
} from "./decode.js";
export { type EncodeStreamOptions, encodeStream } from "./encode.js";
export { type DecodedFlac, decodeFlac } from "./file.js";
export type { Quantisation } from "./quantisation.js";
export type { StreamWindow } from "./seek.js";
