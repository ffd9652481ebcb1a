export * from "./array.js";
export * from "./header.js";
