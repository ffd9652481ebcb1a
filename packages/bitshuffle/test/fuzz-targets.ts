import { filterTarget } from "../../lz4/test/samples.js";
import { bitshuffle } from "../src/index.js";

export const targets = ["none", "lz4", "zstd"].map((cname) =>
  filterTarget(`bitshuffle-${cname}`, bitshuffle.loadFilter),
);
