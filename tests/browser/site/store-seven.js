import * as zarr from "zarrita";

export async function storeSeven(register) {
  register(zarr.registry);
  const codecs = [{ name: "zfp", configuration: { mode: "reversible" } }];
  const settings = { shape: [4], chunkShape: [4], dtype: "int32", codecs };
  const array = await zarr.create(zarr.root(new Map()), settings);
  await zarr.set(array, null, 7);
  return (await zarr.get(array)).data[0];
}
