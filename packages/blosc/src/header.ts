// The 16 bytes that start a Blosc 1 chunk. A table of the blocks' positions follows, and each
// block is one stream or one for each byte of an element, after its length. All is little-endian.
import { CodecError, damaged } from "@scicodecs/core/internal";

export const WHAT = "Blosc chunk";
export const HEADER_BYTES = 16;
export const WORD_BYTES = 4;
export const MOST_BYTES = 2 ** 31 - 1 - HEADER_BYTES;

/** The compressors' formats, by their numbers in a header. LZ4HC writes LZ4's. */
export const FORMATS = ["blosclz", "lz4", "snappy", "zlib", "zstd"] as const;
export type Format = (typeof FORMATS)[number];

const VERSION = 2;
const FORMAT_VERSION = 1;
const FLAGS = { byteShuffle: 1, stored: 2, bitShuffle: 4, reserved: 8, unsplit: 16 };

export interface Header {
  format: Format;
  byteShuffle: boolean;
  bitShuffle: boolean;
  /** The bytes follow the header as they are. */
  stored: boolean;
  /** Whether blocks may have several streams. */
  split: boolean;
  width: number;
  byteLength: number;
  blockBytes: number;
  /** Of the whole chunk, with this header. */
  packedLength: number;
}

function unsupported(fault: string): CodecError {
  return new CodecError(
    "unsupported_version",
    `the ${WHAT} ${fault}; unless it is damaged, rewrite it with Blosc 1 and LZ4 or Zstandard`,
  );
}

export function parseHeader(bytes: Uint8Array): Header {
  if (bytes.length < HEADER_BYTES) throw damaged(WHAT, "ends inside its header");
  const [version, formatVersion, flags, width] = bytes;
  if (version !== VERSION) {
    const writer = version > VERSION && version <= 6 ? ", as Blosc2 writes" : "";
    throw unsupported(`has format version ${version}${writer}`);
  }
  const stored = (flags & FLAGS.stored) !== 0;
  const format = FORMATS.at(flags >> 5);
  if (!format) throw unsupported(`has the unknown compressor ${flags >> 5}`);
  if (flags & FLAGS.reserved) throw unsupported("sets a reserved flag");
  if (formatVersion !== FORMAT_VERSION && !stored) {
    throw unsupported(`has version ${formatVersion} of ${format}`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [byteLength, blockBytes, packedLength] = [4, 8, 12].map((at) => view.getUint32(at, true));
  if (packedLength > bytes.length) {
    throw damaged(WHAT, `has ${bytes.length} of its ${packedLength} bytes`);
  }
  const hasBlocks = byteLength > 0 && !stored;
  if (width === 0 || byteLength > MOST_BYTES || (hasBlocks && blockBytes === 0)) {
    throw damaged(
      WHAT,
      `claims ${byteLength} bytes, blocks of ${blockBytes} and a width of ${width}`,
    );
  }
  return {
    format,
    byteShuffle: (flags & FLAGS.byteShuffle) !== 0,
    bitShuffle: (flags & FLAGS.bitShuffle) !== 0,
    stored,
    split: (flags & FLAGS.unsplit) === 0,
    width,
    byteLength,
    blockBytes,
    packedLength,
  };
}

export function writeHeader(header: Header, view: DataView): void {
  const flags =
    (header.byteShuffle ? FLAGS.byteShuffle : 0) |
    (header.stored ? FLAGS.stored : 0) |
    (header.bitShuffle ? FLAGS.bitShuffle : 0) |
    (header.split ? 0 : FLAGS.unsplit) |
    (FORMATS.indexOf(header.format) << 5);
  view.setUint32(0, VERSION | (FORMAT_VERSION << 8) | (flags << 16) | (header.width << 24), true);
  view.setUint32(4, header.byteLength, true);
  view.setUint32(8, header.blockBytes, true);
  view.setUint32(12, header.packedLength, true);
}
