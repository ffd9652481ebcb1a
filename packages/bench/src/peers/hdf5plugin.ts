import type { Contender } from "../measure/contender.js";
import { python } from "./python.js";

/** The array is the one chunk of a dataset in memory, which HDF5 does not cache. */
export const ONE_CHUNK = `
import h5py, hdf5plugin, uuid
file = h5py.File(uuid.uuid4().hex, "w", driver="core", backing_store=False, rdcc_nbytes=0)
chosen = getattr(hdf5plugin, options["filter"])(**options["settings"])
dataset = file.create_dataset("data", shape, dtype, chunks=shape, **chosen)
def encode(array):
    dataset[...] = array
    return dataset
def decode(packed): return packed[...]
def size(packed): return packed.id.get_storage_size()
`;

/** One of hdf5plugin's filter classes, as h5py runs it. */
export function hdf5plugin(filter: string, settings: object = {}): Contender {
  const packages = ["h5py", "hdf5plugin"];
  return python({ name: "hdf5plugin", packages, source: ONE_CHUNK, options: { filter, settings } });
}
