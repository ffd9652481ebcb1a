import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readBytes, repositoryPath, scratchFolder } from "@scicodecs/testing";
import { afterAll } from "vitest";
import { installFilters } from "../src/index.js";

/** The newest and the oldest release, each with its real-disk build and its in-memory build. */
export const BUILDS = [
  "h5wasm/dist/node",
  "h5wasm/dist/esm",
  "h5wasm-0.8/dist/node",
  "h5wasm-0.8/dist/esm",
];
export const [NEWEST, , , OLDEST] = BUILDS;

const [folder, remove] = scratchFolder();
afterAll(remove);
let count = 0;

/** A new instance of h5wasm. A failed read returns old heap, so a used one can pass by accident. */
export async function bareH5wasm(build = NEWEST) {
  const url = pathToFileURL(repositoryPath("node_modules", build, "hdf5_hl.js"));
  const { default: h5wasm } = await import(`${url}?instance=${count++}`);
  const module = await h5wasm.ready;
  const newPath = () => join(build.endsWith("node") ? folder : "/", `${count++}.h5`);
  const put = (bytes) => {
    const path = newPath();
    module.FS.writeFile(path, new Uint8Array(bytes));
    return path;
  };
  return {
    h5wasm,
    module,
    newPath,
    put,
    create: () => new h5wasm.File(newPath(), "w"),
    /** Opens a copy of a file, given as its bytes or its path on the real disk. */
    open: (source, mode = "r") =>
      new h5wasm.File(put(typeof source === "string" ? readBytes(source) : source), mode),
    /** Closes a file and returns its bytes. */
    finish(file) {
      file.close();
      return new Uint8Array(module.FS.readFile(file.filename));
    },
  };
}

export async function freshH5wasm(build = NEWEST) {
  const instance = await bareH5wasm(build);
  await installFilters(instance.h5wasm);
  return instance;
}
