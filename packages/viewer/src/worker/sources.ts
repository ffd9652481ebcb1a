import {
  type Container,
  findSuperblock,
  openHdf5,
  openZarrUrl,
  reasonOf,
} from "@scicodecs/containers";
import { openFile } from "scicodecs/h5wasm";
import type { Source } from "../shared/model.js";

const ZARR_NAME = /(\/|\.zarr|\/zarr\.json|\/\.z(array|group|metadata))$/i;
const HDF5_NAME = /\.(h5|hdf5?|he5|nc4?|nxs)$/i;
const NOT_HDF5 = "it is not an HDF5 or netCDF-4 file";
/** As much as HDF5 itself reads at once from a dataset without chunks. */
const BLOCK_BYTES = 2 ** 16;

/** Whether a file that HDF5 has refused starts as one of its own does. */
async function lacksSignature(file: File): Promise<boolean> {
  const head = new Uint8Array(await file.slice(0, 2 ** 20).arrayBuffer());
  return findSuperblock((at, length) => head.subarray(at, at + length)) === undefined;
}

async function openHdf5Source(source: File | string): Promise<Container> {
  const { default: h5wasm } = await import("h5wasm");
  try {
    return await openHdf5(h5wasm, await openFile(h5wasm, source, { blockBytes: BLOCK_BYTES }));
  } catch (error) {
    const isOther =
      /signature not found/.test(reasonOf(error)) ||
      (source instanceof File && (await lacksSignature(source)));
    if (isOther) throw new Error(`${NOT_HDF5}; for .npy or .zfp, run scicodecs convert first`);
    // The page names the source.
    throw new Error(reasonOf(error).replace(/^file .*?: /, ""));
  }
}

async function openZarrSource(url: string): Promise<Container> {
  try {
    return await openZarrUrl(url);
  } catch (error) {
    // A browser hides from scripts why a request failed.
    if (!(error instanceof TypeError && /fetch|load failed/i.test(error.message))) throw error;
    throw new Error("the request failed; check the address, the network and CORS");
  }
}

async function openUrl(url: string): Promise<Container> {
  const { pathname } = new URL(url);
  if (ZARR_NAME.test(pathname)) return openZarrSource(url);
  if (HDF5_NAME.test(pathname)) return openHdf5Source(url);
  try {
    return await openZarrSource(url);
  } catch (asZarr) {
    return openHdf5Source(url).catch((asHdf5: unknown) => {
      throw new Error(`as HDF5, ${reasonOf(asHdf5)}. As Zarr, ${reasonOf(asZarr)}`);
    });
  }
}

export async function openSource(source: Source): Promise<Container> {
  if ("url" in source) return openUrl(source.url);
  if ("file" in source) return openHdf5Source(source.file);
  return (await import("./sample.js")).openSample();
}
