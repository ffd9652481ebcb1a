export * from "./coding.js";
export { findHoles, type Mask, maskAt, restoreHoles } from "./holes.js";
export * from "./trailer.js";
