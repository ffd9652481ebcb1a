import { fstatSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { FolderEntry } from "@scicodecs/containers";
import type { RangeQuery, Readable } from "zarrita";
import { readInto, withFile } from "../files.js";

/** Unlike zarrita's file store, this does not pad a range that runs off a truncated shard. */
function readRange(path: string, range?: RangeQuery): Uint8Array | undefined {
  try {
    return withFile(path, "r", (file) => {
      const { size } = fstatSync(file);
      if (!range) return readInto(file, new Uint8Array(size), 0);
      const length = "offset" in range ? range.length : range.suffixLength;
      const offset = "offset" in range ? range.offset : size - length;
      if (offset >= 0 && offset + length <= size)
        return readInto(file, new Uint8Array(length), offset);
      throw new Error(`the shard has only ${size} bytes; it is cut short`);
    });
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? ""))
      return undefined;
    throw error;
  }
}

export function folderStore(root: string): Readable {
  return {
    get: async (key) => readRange(join(root, key)),
    getRange: async (key, range) => readRange(join(root, key), range),
  };
}

export function listFolder(folder: string): FolderEntry[] {
  return readdirSync(folder).flatMap((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (!stats) return [];
    return stats.isDirectory() ? { name } : { name, size: stats.size };
  });
}
