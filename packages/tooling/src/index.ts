export { noticesOf } from "./bundle/notices.js";
export * from "./packages.js";
export { compileEntries } from "./program.js";
