import { filterTarget } from "../../lz4/test/samples.js";
import { zstd } from "../src/index.js";

export const targets = [filterTarget("zstd", zstd.loadFilter)];
