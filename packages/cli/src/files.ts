import { closeSync, openSync, readSync, writeSync } from "node:fs";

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
