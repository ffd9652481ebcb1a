const CRC8_POLYNOMIAL: u32 = 0x07;
const CRC16_POLYNOMIAL: u32 = 0x8005;

const CRC8_TABLE = memory.data(256);
/** Table `n` holds the CRC-16 of each byte followed by `n` zero bytes. */
const CRC16_TABLES = memory.data(8 * 256 * 2, 16);

const FOLDED_BYTES: usize = 256;
const RING = memory.data(<i32>FOLDED_BYTES, 16);
const FOLDED = memory.data(<i32>FOLDED_BYTES, 16);

function crcOfByte(byte: u32, polynomial: u32, width: u32): u32 {
  let crc = byte << (width - 8);
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (((crc >> (width - 1)) & 1) * polynomial);
  return crc;
}

function lookUp(zeros: usize, byte: u32): u32 {
  return load<u16>(CRC16_TABLES + zeros * 512 + (byte << 1));
}

function addByte(crc: u32, byte: u32): u32 {
  return ((crc & 0xff) << 8) ^ lookUp(0, (crc >> 8) ^ byte);
}

function fillTables(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    store<u8>(CRC8_TABLE + byte, crcOfByte(byte, CRC8_POLYNOMIAL, 8));
    store<u16>(CRC16_TABLES + byte * 2, crcOfByte(byte, CRC16_POLYNOMIAL, 16));
  }
  for (let entry = CRC16_TABLES; entry < CRC16_TABLES + 7 * 512; entry += 2) {
    store<u16>(entry, addByte(load<u16>(entry), 0), 512);
  }
}
fillTables();

export function crc8(start: usize, end: usize): u32 {
  let crc: u32 = 0;
  for (let at = start; at < end; at++) crc = load<u8>(CRC8_TABLE + (crc ^ load<u8>(at)));
  return crc;
}

function addBytes(crc: u32, start: usize, end: usize): u32 {
  let at = start;
  let sum = crc;
  for (; at + 8 <= end; at += 8) {
    const head = lookUp(7, (sum >> 8) ^ load<u8>(at)) ^ lookUp(6, (sum & 0xff) ^ load<u8>(at, 1));
    const middle = lookUp(5, load<u8>(at, 2)) ^ lookUp(4, load<u8>(at, 3));
    const late = lookUp(3, load<u8>(at, 4)) ^ lookUp(2, load<u8>(at, 5));
    sum = head ^ (middle ^ late ^ lookUp(1, load<u8>(at, 6)) ^ lookUp(0, load<u8>(at, 7)));
  }
  for (; at < end; at++) sum = addByte(sum, load<u8>(at));
  return sum;
}

function ringSlot(offset: usize): usize {
  return RING + (offset & (FOLDED_BYTES - 1));
}

/**
 * Reduces whole vectors to 16 with the same CRC. Over GF(2), P(x)^128 = P(x^128): a multiple of
 * the polynomial x^16 + x^15 + x^2 + 1 has the same four terms in steps of one vector. Dividing
 * by it is q[i] = data[i] ^ q[i - 1] ^ q[i - 14] ^ q[i - 16].
 */
function fold(start: usize, length: usize): void {
  memory.fill(RING, 0, FOLDED_BYTES);
  let quotient = i32x4.splat(0);
  for (let at: usize = 0; at < length; at += 16) {
    const older = v128.xor(v128.load(ringSlot(at - 14 * 16)), v128.load(ringSlot(at)));
    quotient = v128.xor(quotient, v128.xor(older, v128.load(start + at)));
    v128.store(ringSlot(at), quotient);
  }
  // The last 16 vectors are the remainder, so take back what they added to each other.
  for (let at: usize = 0; at < FOLDED_BYTES; at += 16) {
    let remainder = v128.load(ringSlot(length + at));
    if (at >= 16) remainder = v128.xor(remainder, v128.load(ringSlot(length + at - 16)));
    if (at >= 14 * 16) remainder = v128.xor(remainder, v128.load(ringSlot(length + at - 14 * 16)));
    v128.store(FOLDED + at, remainder);
  }
}

export function crc16(start: usize, end: usize): u32 {
  const vectorBytes = (end - start) & ~15;
  if (vectorBytes <= FOLDED_BYTES) return addBytes(0, start, end);
  fold(start, vectorBytes);
  return addBytes(addBytes(0, FOLDED, FOLDED + FOLDED_BYTES), start + vectorBytes, end);
}
