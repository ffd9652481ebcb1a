import type { Hdf5Filter } from "@scicodecs/core";
import { checkInteger, invalidField } from "@scicodecs/core/internal";
import { Bridge } from "./bridge.js";
import { installGuards } from "./guards.js";
import { type H5wasm, libraryOf } from "./module.js";

/** The module's one bridge. It is kept on the module, so that two copies of this code share it. */
export async function bridgeOf(h5wasm: H5wasm): Promise<Bridge> {
  const library = await libraryOf(h5wasm);
  const key = Symbol.for("scicodecs.bridge.1");
  const existing: Bridge | undefined = Reflect.get(library.module, key);
  if (existing) return existing;
  const bridge = new Bridge(library);
  installGuards(bridge);
  Reflect.set(library.module, key, bridge);
  return bridge;
}

function checkFilter(filter: Hdf5Filter): void {
  if (typeof filter !== "object" || filter === null) {
    throw invalidField("the filter", "an object { id, name, encode, decode }", filter);
  }
  checkInteger(filter.id, "the filter's id", 256, 65535);
  if (typeof filter.name !== "string" || !/^[^\0]+$/.test(filter.name)) {
    throw invalidField("the filter's name", "a string that is not empty", filter.name);
  }
  for (const method of ["setLocal", "encode", "decode"] as const) {
    const value = filter[method];
    if (typeof value === "function" || (value === undefined && method !== "decode")) continue;
    throw invalidField(`the filter's ${method}`, "a function", value);
  }
}

/**
 * Makes a synchronous codec an HDF5 filter of this h5wasm, in place of any earlier JavaScript
 * filter with its id. From then on, a failed read or write throws a `CodecError`.
 */
export async function registerFilter(h5wasm: H5wasm, filter: Hdf5Filter): Promise<void> {
  checkFilter(filter);
  (await bridgeOf(h5wasm)).register(filter);
}
