import type { Hdf5FilterEntry } from "@scicodecs/core/internal";

/** From the range for private use: The HDF Group has not registered it. */
export const FLAC_ARRAY_FILTER_ID = 47011;

export const flacArrayFilterEntry: Hdf5FilterEntry = {
  id: FLAC_ARRAY_FILTER_ID,
  name: "flac-array",
  load: async () => (await import("./filter.js")).filter,
};
