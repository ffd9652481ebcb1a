// The encoder's exports. src/stream/encoder-kernel.ts describes them.
export { encodeFrames, openStream } from "./encode/frames";
export { setInput } from "./encode/input";
export { measure, summaryAddress } from "./encode/statistics";
