export * from "@scicodecs/core";
export { register } from "./register.js";
