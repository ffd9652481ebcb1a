/** What zarrita expects of a `numcodecs` module, for reading only. */
export function readingCodec(decode: (bytes: Uint8Array) => Promise<Uint8Array>) {
  return { fromConfig: () => ({ kind: "bytes_to_bytes", decode }) };
}
