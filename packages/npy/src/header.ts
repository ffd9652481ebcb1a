import { CodecError, type DataType } from "@scicodecs/core";
import { bytesPerValue, isDataType, show } from "@scicodecs/core/internal";

const MAGIC = "\x93NUMPY";
const KINDS: Record<string, string> = { i: "int", u: "uint", f: "float" };

export interface NpyHeader {
  dataType: DataType;
  shape: number[];
  fortranOrder: boolean;
  bigEndian: boolean;
  /** The values are booleans, given as uint8. */
  isBool: boolean;
  /** Where the values start. */
  dataOffset: number;
}

function damaged(reason: string): CodecError {
  return new CodecError("corrupt_data", `not a whole .npy file: ${reason}`);
}

function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

export function isNpy(bytes: Uint8Array): boolean {
  return latin1(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** The length of the header, from the first 12 bytes of the file. */
export function npyHeaderLength(bytes: Uint8Array): number {
  if (!isNpy(bytes) || bytes.length < 12) throw damaged("it does not start with NumPy's magic");
  const version = bytes[6];
  if (version < 1 || version > 3) {
    throw new CodecError("unsupported_version", `.npy version ${version} is not one of 1 to 3`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return version === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
}

export function parseNpyHeader(bytes: Uint8Array): NpyHeader {
  const dataOffset = npyHeaderLength(bytes);
  if (dataOffset > bytes.length) throw damaged("its header is cut short");
  const text = latin1(bytes.subarray(10, dataOffset));
  const descr = /['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)/.exec(text);
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text);
  // Python 2 wrote an L after each extent.
  const extents = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(text);
  if (!descr || !order || !extents) throw damaged("its header lacks descr, fortran_order or shape");

  const [, byteOrder, kind, width] = /^([<>|=]?)([iuf])(\d)$/.exec(descr[1] ?? "") ?? [];
  const isBool = descr[1] === "|b1";
  const dataType = isBool ? "uint8" : `${KINDS[kind]}${8 * Number(width)}`;
  if (!isDataType(dataType)) {
    throw new CodecError(
      "unsupported_data",
      `the .npy file holds ${descr[1] ? show(descr[1]) : "records"}; save integers or floats`,
    );
  }
  const shape = (extents[1].match(/\d+/g) ?? []).map(Number);
  const fortranOrder = order[1] === "True";
  return { dataType, shape, fortranOrder, bigEndian: byteOrder === ">", isBool, dataOffset };
}

/** A version 1 header for little-endian values in C order. */
export function formatNpyHeader(dataType: DataType | "bool", shape: readonly number[]): Uint8Array {
  const width = dataType === "bool" ? 1 : bytesPerValue(dataType);
  const descr = `${width === 1 ? "|" : "<"}${dataType[0]}${width}`;
  const extents = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${extents}), }`;
  const length = Math.ceil((10 + fields.length + 1) / 64) * 64 - 10;
  const prefix = MAGIC + String.fromCharCode(1, 0, length & 255, length >> 8);
  return Uint8Array.from(`${prefix}${fields.padEnd(length - 1)}\n`, (char) => char.charCodeAt(0));
}
