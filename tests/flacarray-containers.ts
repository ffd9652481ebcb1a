import { bytesOf } from "@scicodecs/core/internal";
import * as hdf5Groups from "scicodecs/h5wasm";
import * as zarrGroups from "scicodecs/zarr";
import * as zarr from "zarrita";
import { bareH5wasm, NEWEST, OLDEST } from "../packages/h5wasm/test/fresh.js";

/** One face for both containers, in which every failure is a rejection. */
function container(name, groups, newGroup, setEntry) {
  return {
    name,
    newGroup,
    /** Overwrites one value of a dataset, as damage would. */
    setEntry,
    holds: groups.isFlacArrayGroup,
    open: async (group) => groups.openFlacArray(group),
    write: async (...args) => groups.writeFlacArray(...args),
    read: async (group, options?) => (await groups.openFlacArray(group)).read(options),
  };
}

async function hdf5Container(build) {
  const { create } = await bareH5wasm(build);
  const file = create();
  let count = 0;
  const setEntry = (group, name, at, values) => group.get(name).write_slice([[at, at + 1]], values);
  return container(build, hdf5Groups, () => file.create_group(`g${count++}`), setEntry);
}

function setZarrEntry({ store }, name, at, values) {
  store.get(`/signal/${name}/c.0`).set(bytesOf(values), at * values.byteLength);
}

export const containers = [
  container("zarrita", zarrGroups, () => zarr.create(zarr.root().resolve("signal")), setZarrEntry),
  await hdf5Container(NEWEST),
  await hdf5Container(OLDEST),
];
