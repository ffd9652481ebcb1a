export { smoothField } from "./field.js";
export { largestError, type Summary, summarize } from "./statistics.js";
export { timestreams } from "./timestreams.js";
