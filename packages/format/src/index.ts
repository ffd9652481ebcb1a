export type { StreamDataType, StreamTable } from "./streams.js";
