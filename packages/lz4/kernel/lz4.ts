// The LZ4 block format: sequences of a token, literals, a distance and a match length.
export { decodeSequences, inputStop } from "./decode";
export { encodeBlock } from "./encode";
