/** Each Zarr name of zfp, and the dialect that it stands for. */
export const DIALECT_OF_NAME = {
  zfp: "registered",
  "zarrs.zfp": "registered",
  "https://codec.zarrs.dev/array_to_bytes/zfp": "registered",
  "zfp-masked": "masked",
  "numcodecs.zfpy": "zfpy",
  "https://codec.zarrs.dev/array_to_bytes/zfpy": "zfpy",
  imagecodecs_zfp: "imagecodecs",
  "numcodecs.imagecodecs_zfp": "imagecodecs",
} as const;
