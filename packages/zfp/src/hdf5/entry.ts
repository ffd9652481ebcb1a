import type { Hdf5FilterEntry } from "@scicodecs/core/internal";

export const ZFP_FILTER_ID = 32013;

export const zfpFilterEntry: Hdf5FilterEntry = {
  id: ZFP_FILTER_ID,
  name: "zfp",
  load: async () => (await import("./filter.js")).filter,
};
