// The fixed and extensible arrays that index chunks, by the HDF5 File Format Specification.
import { recordSize } from "./chunk-trees.js";
import type { Cursor, Hdf5Bytes } from "./cursor.js";

const CHECKSUM = 4;

/** Sums the records of either kind of array. */
class Records {
  constructor(
    private readonly file: Hdf5Bytes,
    readonly width: number,
    readonly perPage: number,
    private readonly raw: number,
  ) {}

  pagesFor(count: number): number {
    return count > this.perPage ? Math.ceil(count / this.perPage) : 0;
  }

  next(cursor: Cursor, count: number): number {
    let total = 0;
    for (let i = 0; i < count; i++) total += recordSize(this.file, cursor, this.width, this.raw);
    return total;
  }

  /** The records after a data block's head. A page whose bit is clear was never written. */
  inBlock(address: number, count: number, bitmap: Uint8Array, firstBit: number): number {
    const run = (at: number, n: number): number => this.next(this.file.at(at, n * this.width), n);
    const pages = this.pagesFor(count);
    if (pages === 0) return run(address, count);
    let total = 0;
    for (let page = 0, bit = firstBit; page < pages && bit < 8 * bitmap.length; page++, bit++) {
      if (!(bitmap[bit >> 3] & (0x80 >> (bit & 7)))) continue;
      const at = address + CHECKSUM + page * (this.perPage * this.width + CHECKSUM);
      total += run(at, Math.min(this.perPage, count - page * this.perPage));
    }
    return total;
  }
}

export function fixedArrayBytes(file: Hdf5Bytes, address: number, raw: number): number {
  const head = file.at(address, 24).expect("FAHD").skip(2);
  const records = new Records(file, head.uint(1), 2 ** head.uint(1), raw);
  const [count, block] = [head.length(), head.address()];
  if (block === undefined) return 0;
  const prefix = 6 + file.addressWidth;
  const bitmapLength = Math.ceil(records.pagesFor(count) / 8);
  const cursor = file
    .at(block, prefix + bitmapLength)
    .expect("FADB")
    .skip(prefix - 4);
  return records.inBlock(block + prefix + bitmapLength, count, cursor.take(bitmapLength), 0);
}

export function extensibleArrayBytes(file: Hdf5Bytes, address: number, raw: number): number {
  const { addressWidth, lengthWidth } = file;
  const head = file
    .at(address, 12 + 6 * lengthWidth + addressWidth)
    .expect("EAHD")
    .skip(2);
  const [width, indexBits, inIndex, leastRecords, leastBlocks, pageBits] = head.take(6);
  const indexAt = head.skip(6 * lengthWidth).address();
  if (indexAt === undefined) return 0;

  const records = new Records(file, width, 2 ** pageBits, raw);
  const levels = Math.min(64, 1 + indexBits - Math.log2(leastRecords));
  const directLevels = 2 * Math.log2(leastBlocks);
  const prefix = 6 + addressWidth + Math.ceil(indexBits / 8);
  const indexLength = 6 + inIndex * width + addressWidth * (2 * leastBlocks + levels);
  const index = file
    .at(indexAt, indexLength)
    .expect("EAIB")
    .skip(2 + addressWidth);
  let total = records.next(index, inIndex);

  for (let level = 0; level < levels; level++) {
    const blocks = 2 ** Math.floor(level / 2);
    const count = 2 ** Math.ceil(level / 2) * leastRecords;
    const pages = records.pagesFor(count);
    let addresses = index;
    let bitmap: Uint8Array = new Uint8Array(0);
    if (level >= directLevels) {
      const secondary = index.address();
      if (secondary === undefined) continue;
      const bitmapLength = blocks * Math.ceil(pages / 8);
      addresses = file.at(secondary, prefix + bitmapLength + blocks * addressWidth).expect("EASB");
      bitmap = addresses.skip(prefix - 4).take(bitmapLength);
    }
    for (let block = 0; block < blocks; block++) {
      const at = addresses.address();
      if (at !== undefined) total += records.inBlock(at + prefix, count, bitmap, block * pages);
    }
  }
  return total;
}
