/** Each Zarr name of pcodec, and whose configuration keys it takes. */
export const DIALECT_OF_NAME = {
  "numcodecs.pcodec": "numcodecs",
  // Early releases of zarrs wrote these two.
  pcodec: "numcodecs",
  "https://codec.zarrs.dev/array_to_bytes/pcodec": "numcodecs",
  imagecodecs_pcodec: "imagecodecs",
  "numcodecs.imagecodecs_pcodec": "imagecodecs",
} as const;
