// The adaptive entropy coder of CCSDS 121.0-B-3, a whole number of reference intervals at a call.
export { bitsRead, decode } from "./decode";
export { encode } from "./encode";
export { startReading } from "./reader";
export { prepareShuffles } from "./samples";
export { configureCoder, configureSamples } from "./settings";
export { resetWriter } from "./writer";
