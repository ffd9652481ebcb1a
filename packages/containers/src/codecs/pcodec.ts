import { pcodecCodec } from "scicodecs/zarr";
import type { CodecEntry } from "./entry.js";

/** numcodecs stores every key, so those at their default would bury the rest. */
const DEFAULTS: Record<string, unknown> = {
  mode_spec: "auto",
  delta_spec: "auto",
  paging_spec: "equal_pages_up_to",
  equal_pages_up_to: 262144,
};

export const pcodecEntry: CodecEntry = {
  name: "pcodec",
  describeZarr: ({ shape: _shape, dtype: _dtype, ...settings }) =>
    Object.fromEntries(Object.entries(settings).filter(([key, value]) => value !== DEFAULTS[key])),
  settings: ["level"],
  levels: [0, 12],
  zarr: ({ level }) => [pcodecCodec({ level })],
};
