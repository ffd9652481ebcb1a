import { lz4 } from "../src/index.js";
import { filterTarget } from "./samples.js";

export const targets = [filterTarget("lz4", lz4.loadFilter)];
