import h5wasm from "h5wasm";
import { installFilters, zfpFilter } from "scicodecs/h5wasm";

globalThis.run = async () => {
  await installFilters(h5wasm, { filters: ["zfp"] });
  const file = new h5wasm.File("x.h5", "w");
  return file.create_dataset({ name: "x", data: [7, 7], chunks: [2], ...zfpFilter() }).value[0];
};
