/** The same on every engine, unlike Math.sin. */
export function ripples(Values, length) {
  return Values.from({ length }, (_, i) => ((i * i) % 1009) / 64 + (i % 97));
}

export async function sha256({ buffer, byteOffset, byteLength }) {
  const digest = await crypto.subtle.digest(
    "SHA-256",
    new Uint8Array(buffer, byteOffset, byteLength),
  );
  return [...new Uint8Array(digest)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}
