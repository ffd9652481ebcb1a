import type { AbsolutePath, Readable } from "zarrita";
import { parseJson } from "../json.js";
import { joinPath } from "../tree.js";

export interface FolderEntry {
  name: string;
  /** A file's length. Absent for a folder. */
  size?: number;
}

/** The entries of one folder of a store, which zarrita itself cannot list. */
export type Lister = (path: string) => Promise<FolderEntry[]>;

/** `scicodecs view` answers this name in any folder with `{ entries: FolderEntry[] }`. */
export const LISTING_NAME = ".scicodecs-listing";

/** The lister of a store that `scicodecs view` serves, or undefined for any other. */
export async function servedLister(store: Readable): Promise<Lister | undefined> {
  const list: Lister = async (path) => {
    const bytes = await store.get(joinPath(path, LISTING_NAME) as AbsolutePath);
    const entries = bytes && parseJson(bytes, LISTING_NAME).entries;
    if (Array.isArray(entries)) return entries;
    throw new Error(`the server did not list ${path}`);
  };
  return list("/").then(
    () => list,
    () => undefined,
  );
}

/** The bytes of every file under a folder, but for metadata. */
export async function chunkBytesUnder(list: Lister, path: string): Promise<number> {
  let total = 0;
  for (const { name, size } of await list(path)) {
    if (name.startsWith(".") || name.endsWith(".json")) continue;
    total += size ?? (await chunkBytesUnder(list, joinPath(path, name)));
  }
  return total;
}
