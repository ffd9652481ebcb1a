import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname, join } from "node:path";

export function withFile<Result>(
  path: string,
  flags: string,
  action: (file: number) => Result,
): Result {
  const file = openSync(path, flags);
  try {
    return action(file);
  } finally {
    closeSync(file);
  }
}

const LONGEST_CALL = 2 ** 30;

/** Fills `into`, and returns the part of it that the file had bytes for. */
export function readInto(file: number, into: Uint8Array, position: number): Uint8Array {
  let done = 0;
  for (let count = 1; count > 0 && done < into.length; done += count) {
    count = readSync(file, into, done, Math.min(into.length - done, LONGEST_CALL), position + done);
  }
  return into.subarray(0, done);
}

export function readPart(path: string, position: number, length: number): Uint8Array {
  return withFile(path, "r", (file) => readInto(file, new Uint8Array(length), position));
}

/** A write to a disk that is nearly full is cut short, and only the next one fails. */
export function writeAll(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(
      file,
      bytes,
      done,
      Math.min(bytes.length - done, LONGEST_CALL),
      position + done,
    );
  }
}

/** Writes a file of a store, making folders up to the store's own but never the one around it. */
export function putInStore(store: string, key: string, contents: Uint8Array | string): void {
  const path = join(store, key);
  const make = (folder: string): void => {
    if (folder.length > store.length && !existsSync(dirname(folder))) make(dirname(folder));
    try {
      mkdirSync(folder);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  };
  make(dirname(path));
  writeFileSync(path, contents);
}
