import {
  type CodecManifest,
  checkChoice,
  checkOptions,
  type Hdf5Filter,
  type Hdf5FilterEntry,
  invalidField,
} from "@scicodecs/core/internal";
import type { H5wasm } from "./bridge/module.js";
import { bridgeOf } from "./bridge/register.js";

/** Options of `installFilters`. */
export interface InstallOptions {
  /** The filters to install, by name or id. Only their code is loaded. The default is all. */
  filters?: readonly (string | number)[];
}

function entriesOf(manifests: readonly CodecManifest[]): Hdf5FilterEntry[] {
  return manifests.flatMap(({ hdf5 = [] }) => hdf5);
}

function findEntry(entries: Hdf5FilterEntry[], filter: unknown, field: string): Hdf5FilterEntry {
  const keys = [...entries.map(({ name }) => name), ...entries.map(({ id }) => id)];
  const key = checkChoice(typeof filter === "string" ? filter.toLowerCase() : filter, field, keys);
  return entries[keys.indexOf(key as string | number) % entries.length];
}

function chooseEntries(entries: Hdf5FilterEntry[], options: unknown): Hdf5FilterEntry[] {
  const { filters } = checkOptions(options, "the options of installFilters", ["filters"]);
  if (filters === undefined) return entries;
  if (!Array.isArray(filters)) throw invalidField("filters", "an array of names or ids", filters);
  return filters.map((filter, position) => findEntry(entries, filter, `filters[${position}]`));
}

export async function loadListedFilter(
  manifests: readonly CodecManifest[],
  filter: string | number,
): Promise<Hdf5Filter> {
  return findEntry(entriesOf(manifests), filter, "the filter").load();
}

/** Leaves alone an id that already has a JavaScript filter. */
export async function installListedFilters(
  manifests: readonly CodecManifest[],
  h5wasm: H5wasm,
  options?: InstallOptions,
): Promise<void> {
  const chosen = chooseEntries(entriesOf(manifests), options);
  const bridge = await bridgeOf(h5wasm);
  const needed = chosen.filter(({ id }) => !bridge.filters.has(id));
  for (const filter of await Promise.all(needed.map((entry) => entry.load()))) {
    if (!bridge.filters.has(filter.id)) bridge.register(filter);
  }
}
