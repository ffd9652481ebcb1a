export function workerScript(): URL {
  return new URL("./flac-array.worker.js", import.meta.url);
}
