const REFLECTED_POLYNOMIAL = 0x82f63b78;

let tables: Int32Array | undefined;

/** Table k gives the checksum of a byte followed by k zero bytes. */
function makeTables(): Int32Array {
  const made = new Int32Array(16 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? REFLECTED_POLYNOMIAL : 0);
    made[byte] = crc;
  }
  for (let i = 256; i < made.length; i++) {
    made[i] = (made[i - 256] >>> 8) ^ made[made[i - 256] & 255];
  }
  return made;
}

/** What four bytes add to the checksum when `after` more bytes follow them. */
function share(table: Int32Array, word: number, after: number): number {
  const base = 256 * after;
  return (
    table[base + 768 + (word & 255)] ^
    table[base + 512 + ((word >>> 8) & 255)] ^
    table[base + 256 + ((word >>> 16) & 255)] ^
    table[base + (word >>> 24)]
  );
}

/** CRC-32C (Castagnoli), sixteen bytes at a step. `previous` continues an earlier result. */
export function crc32c(bytes: Uint8Array, previous = 0): number {
  tables ??= makeTables();
  const table = tables;
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let crc = ~previous;
  let at = 0;
  for (; at + 16 <= length; at += 16) {
    // The word that waits for the previous step goes last, so that the others overlap with it.
    crc =
      share(table, view.getInt32(at + 12, true), 0) ^
      share(table, view.getInt32(at + 8, true), 4) ^
      share(table, view.getInt32(at + 4, true), 8) ^
      share(table, crc ^ view.getInt32(at, true), 12);
  }
  for (; at < length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
