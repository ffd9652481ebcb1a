import type { Hdf5FilterEntry } from "@scicodecs/core/internal";

export const FCIDECOMP_FILTER_ID = 32018;

export const fciDecompFilterEntry: Hdf5FilterEntry = {
  id: FCIDECOMP_FILTER_ID,
  name: "fcidecomp",
  load: async () => (await import("./filter.js")).filter,
};
