import { CodecError, checkByteLimit } from "@scicodecs/core/internal";
import { damaged } from "./library.js";

/** The formats called 2.2 to 2.6 are numbered 2 to 6. */
const NEWEST_VERSION = 6;
const HEADER_BYTES = 34;
const PART_HEADER_BYTES = 16;

function startsWith(blob: Uint8Array, text: string): boolean {
  return String.fromCharCode(...blob.subarray(0, text.length)) === text;
}

/**
 * The library decodes a whole version 1 blob just to describe it, and never looks for its end.
 * Each band is a header and a part of values. The first also has a part for the mask.
 */
function checkVersionOne(view: DataView): void {
  const cutShort = (): CodecError => damaged(`is cut short after ${view.byteLength} bytes`);
  for (let at = 0, parts = 2; at < view.byteLength; parts = 1) {
    for (at += HEADER_BYTES; parts > 0; parts--) {
      if (at + PART_HEADER_BYTES > view.byteLength) throw cutShort();
      at += PART_HEADER_BYTES + view.getUint32(at + 8, true);
    }
    if (at > view.byteLength) throw cutShort();
  }
  checkByteLimit(4 * view.getUint32(18, true) * view.getUint32(22, true));
}

export function checkVersion(blob: Uint8Array): void {
  const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
  if (startsWith(blob, "CntZImage ")) {
    checkVersionOne(view);
    return;
  }
  if (!startsWith(blob, "Lerc2 ") || blob.length < 10) {
    throw damaged("does not start like LERC, Zstandard or Deflate");
  }
  const version = view.getUint32(6, true);
  if (version <= NEWEST_VERSION) return;
  throw new CodecError(
    "unsupported_version",
    `the LERC data has version ${version}, and ${NEWEST_VERSION} is the newest known; ` +
      "update scicodecs",
  );
}
