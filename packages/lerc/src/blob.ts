import {
  allocate,
  bytesPerValue,
  checkByteLimit,
  countValues,
  type TypedArray,
  valuesOf,
} from "@scicodecs/core/internal";
import { damaged, type Library, withLibrary } from "./library.js";
import { checkVersion } from "./versions.js";

/** By the library's number for each. */
const DATA_TYPES = [
  "int8",
  "uint8",
  "int16",
  "uint16",
  "int32",
  "uint32",
  "float32",
  "float64",
] as const;
/** From version 6, a band's header counts the bands after it. The library does not mind. */
const LATER_BANDS_AT = 42;
const INFO_WORDS = 11;
const RANGE_VALUES = 3;

/** The data types of LERC. */
export type LercDataType = (typeof DATA_TYPES)[number];

/** Every blob has four axes: bands, rows, columns, and the values of one pixel. */
export type Extents = [bands: number, rows: number, columns: number, depth: number];

export interface Raster {
  dataType: LercDataType;
  extents: Extents;
  data: TypedArray<LercDataType>;
  maxError: number;
  /** A byte for each pixel, 0 where it is masked: for no band, for all alike, or for each. */
  masks: Uint8Array;
  /** For each band, the value that stands for a hole in a pixel that also has valid values. */
  noData: (number | undefined)[];
}

/** Refuses a raster by its header, before its memory is allocated. */
export type Check = (dataType: LercDataType, extents: Extents) => void;

function read(library: Library, blob: Uint8Array, check: Check): Raster {
  const copyOut = (address: number, length: number): Uint8Array => {
    const copy = allocate("uint8", length);
    copy.set(library.bytes().subarray(address, address + length));
    return copy;
  };
  const blobAt = library.allocate(blob.length);
  library.bytes().set(blob, blobAt);
  const infoAt = library.allocate(4 * INFO_WORDS);
  const rangeAt = library.allocate(8 * RANGE_VALUES);
  if (library.getBlobInfo(blobAt, blob.length, infoAt, rangeAt, INFO_WORDS, RANGE_VALUES) !== 0) {
    throw damaged(`is damaged, or cut short after ${blob.length} bytes`);
  }
  const info = valuesOf(copyOut(infoAt, 4 * INFO_WORDS), "uint32");
  const [version, type, depth, columns, rows, bands, , size, maskCount] = info;
  // What is left over would be a band whose header is damaged or cut short.
  if (size > blob.length || blob.subarray(size).some((byte) => byte !== 0)) {
    throw damaged(`ends after ${size} of its ${blob.length} bytes`);
  }
  const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
  if (version >= 6 && view.getUint32(LATER_BANDS_AT, true) !== bands - 1) {
    throw damaged(`is cut short after ${bands} bands`);
  }
  const dataType = DATA_TYPES[type];
  const extents: Extents = [bands, rows, columns, depth];
  if (!dataType || extents.includes(0)) throw damaged("has an impossible header");
  check(dataType, extents);
  const byteLength = countValues(extents) * bytesPerValue(dataType);
  checkByteLimit(byteLength);

  const maskBytes = maskCount * rows * columns;
  const [dataAt, masksAt, usesAt, noDataAt] = [byteLength, maskBytes + 1, bands, 8 * bands].map(
    library.allocate,
  );
  const layout = [maskCount, masksAt, depth, columns, rows, bands, type];
  if (library.decode(blobAt, blob.length, ...layout, dataAt, usesAt, noDataAt) !== 0) {
    throw damaged("is damaged");
  }
  const noData = valuesOf(copyOut(noDataAt, 8 * bands), "float64");
  return {
    dataType,
    extents,
    data: valuesOf(copyOut(dataAt, byteLength), dataType),
    maxError: valuesOf(copyOut(rangeAt, 8 * RANGE_VALUES), "float64")[2],
    masks: copyOut(masksAt, maskBytes),
    noData: Array.from(copyOut(usesAt, bands), (uses, band) => (uses ? noData[band] : undefined)),
  };
}

export function decodeBlob(blob: Uint8Array, check: Check): Raster {
  checkVersion(blob);
  return withLibrary((library) => read(library, blob, check));
}
