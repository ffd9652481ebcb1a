import { compareCases } from "../section.js";
import { pcodecCases } from "./pcodec.js";

export default compareCases("pcodec, decoded into the caller's buffer", (inputs) =>
  pcodecCases(inputs, true),
);
