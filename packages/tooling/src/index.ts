export { noticesOf } from "./bundle/notices.js";
export * from "./packages.js";
