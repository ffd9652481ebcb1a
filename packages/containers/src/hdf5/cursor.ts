import { CodecError } from "scicodecs";

/** Up to `length` bytes of a file. */
export type ReadAt = (position: number, length: number) => Uint8Array;

const SIGNATURE = "\x89HDF\r\n\x1a\n";
// No sound structure is larger, or has more parts, so a damaged one cannot hold the reader up.
const LARGEST_BLOCK = 2 ** 26;
const MOST_BLOCKS = 2 ** 20;

export function malformed(what: string): CodecError {
  return new CodecError("corrupt_data", `the HDF5 file's ${what} is damaged`);
}

/** Where the superblock is: at 0, or after a user block of 512 bytes, or 1024, and so on. */
export function findSuperblock(read: ReadAt): number | undefined {
  for (let position = 0; ; position = Math.max(512, 2 * position)) {
    const bytes = read(position, SIGNATURE.length);
    if (bytes.length < SIGNATURE.length) return undefined;
    if (String.fromCharCode(...bytes) === SIGNATURE) return position;
  }
}

/** The fields of one structure, in order. */
export class Cursor {
  #at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: Hdf5Bytes,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.#at;
  }

  take(length: number): Uint8Array {
    if (!(length >= 0 && length <= this.remaining)) throw malformed("metadata");
    this.#at += length;
    return this.bytes.subarray(this.#at - length, this.#at);
  }

  skip(length: number): this {
    this.take(length);
    return this;
  }

  expect(signature: string): this {
    if (String.fromCharCode(...this.take(4)) === signature) return this;
    throw malformed(`${signature} block`);
  }

  uint(width: number): number {
    return this.take(width).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  length(): number {
    return this.uint(this.file.lengthWidth);
  }

  /** Undefined for an address that points nowhere. */
  address(): number | undefined {
    const value = this.uint(this.file.addressWidth);
    return value >= 256 ** this.file.addressWidth - 1 ? undefined : value;
  }
}

/** An HDF5 file as structures at addresses. Each instance serves one walk through them. */
export class Hdf5Bytes {
  readonly addressWidth: number;
  readonly lengthWidth: number;
  readonly #base: number;
  readonly #seen = new Set<string>();

  constructor(private readonly read: ReadAt) {
    const base = findSuperblock(read);
    if (base === undefined) throw malformed("signature");
    const head = read(base, 16);
    this.#base = base;
    [this.addressWidth, this.lengthWidth] = head.subarray(head[8] < 2 ? 13 : 9);
    const widths = [this.addressWidth, this.lengthWidth];
    if (!widths.every((width) => [2, 4, 8].includes(width))) throw malformed("superblock");
  }

  at(address: number, length: number): Cursor {
    const visit = `${address}+${length}`;
    const sound = Number.isSafeInteger(address) && length >= 0 && length <= LARGEST_BLOCK;
    if (!sound || this.#seen.has(visit) || this.#seen.size > MOST_BLOCKS) throw malformed("index");
    this.#seen.add(visit);
    return new Cursor(this.read(this.#base + address, length), this);
  }
}
