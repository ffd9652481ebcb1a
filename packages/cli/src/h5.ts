import { openSync } from "node:fs";
import { devNull } from "node:os";
import type { H5wasm } from "@scicodecs/containers";

let loading: Promise<H5wasm> | undefined;

async function load(): Promise<H5wasm> {
  const { default: h5wasm } = await import("h5wasm/node");
  const { FS } = await h5wasm.ready;
  // HDF5 prints a page of diagnostics for each failure, straight to the descriptor.
  const { streams } = FS as unknown as { streams: { nfd: number }[] };
  streams[2].nfd = openSync(devNull, "w");
  return h5wasm;
}

/** h5wasm takes a moment and some memory to start, so only HDF5 files wait for it. */
export function loadH5wasm(): Promise<H5wasm> {
  loading ??= load();
  return loading;
}
