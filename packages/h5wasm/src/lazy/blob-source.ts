import type { ByteSource } from "./block-cache.js";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Only there can a script wait for a file or a request. */
export function isBrowserWorker(): boolean {
  return typeof FileReaderSync === "function";
}

export function blobSource(blob: Blob): ByteSource {
  const reader = new FileReaderSync();
  return {
    size: blob.size,
    read: (start, end) => new Uint8Array(reader.readAsArrayBuffer(blob.slice(start, end))),
  };
}
