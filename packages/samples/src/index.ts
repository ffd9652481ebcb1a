export { smoothField } from "./field.js";
export * from "./statistics.js";
export { timestreams } from "./timestreams.js";
