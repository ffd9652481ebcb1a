export * from "./failures.js";
export * from "./files.js";
export * from "./fuzz-target.js";
export * from "./python.js";
export * from "./values.js";
