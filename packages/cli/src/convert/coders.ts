// Each way to encode a piece of an array, and to decode it again so that its error can be measured.
import {
  asBytes,
  asValues,
  bytesPerValue,
  countValues,
  inCOrder,
  newArray,
  paste,
  type Settings,
  type ZarrCodecMetadata,
} from "@scicodecs/containers";
import { type DataType, FlacArray, type StridedArray, zfp } from "scicodecs";
import { loadFilter } from "scicodecs/h5wasm";
import * as zarr from "zarrita";
import type { Value } from "../work/compare.js";
import { addEncoders } from "./zarr-encoders.js";

export type Encoding =
  | { kind: "plain" }
  | { kind: "zarr"; chunks: number[]; codecs: ZarrCodecMetadata[]; fillValue: Value }
  | { kind: "hdf5"; chunks: number[]; id: number; cdValues: number[] }
  | { kind: "zfp" | "flacarray"; settings: Settings };

export interface Coder {
  encode(values: StridedArray): Promise<Uint8Array>;
  /** The result may be larger than `shape`, by a chunk's padding. */
  decode(bytes: Uint8Array, shape: number[]): Promise<StridedArray & { bitsRead?: number }>;
}

function padded(
  values: StridedArray,
  dataType: DataType,
  chunks: number[],
  fill?: Value,
): StridedArray {
  if (countValues(values.shape) === countValues(chunks)) return values;
  const chunk = newArray(dataType, chunks, fill);
  paste(chunk, values);
  return chunk;
}

/** A chunk goes through an array in memory that has only that chunk. */
async function zarrCoder(
  { chunks, codecs, fillValue }: Encoding & { kind: "zarr" },
  dataType: DataType,
): Promise<Coder> {
  addEncoders();
  let stored: Uint8Array = new Uint8Array();
  const store = {
    get: async () => stored,
    set: async (_key: string, bytes: Uint8Array) => {
      stored = bytes;
    },
  };
  const shape = chunks.length > 0 ? chunks : [1];
  const array = await zarr.create(store, {
    shape,
    chunkShape: shape,
    dtype: dataType as zarr.NumberDataType | zarr.BigintDataType,
    codecs,
    fillValue,
  });
  return {
    async encode(values) {
      await zarr.set(
        array,
        null,
        inCOrder(padded(values, dataType, chunks, fillValue).data, shape) as never,
      );
      return stored;
    },
    async decode(bytes) {
      stored = bytes;
      const { data } = await array.getChunk(shape.map(() => 0));
      return inCOrder(data as StridedArray["data"], chunks);
    },
  };
}

async function hdf5Coder(
  { chunks, id, cdValues }: Encoding & { kind: "hdf5" },
  dataType: DataType,
): Promise<Coder> {
  const { encode, decode } = await loadFilter(id);
  if (!encode) throw new Error(`HDF5 filter ${id} can only read`);
  const elementSize = bytesPerValue(dataType);
  const byteLength = elementSize * countValues(chunks);
  const chunk = { shape: chunks, dataType, elementSize, byteLength, bigEndian: false, first: true };
  return {
    encode: async (values) =>
      asBytes(encode(asBytes(padded(values, dataType, chunks).data), cdValues, chunk)).slice(),
    async decode(bytes) {
      const decoded = decode(bytes, cdValues, chunk, new Uint8Array(byteLength));
      return inCOrder(asValues(asBytes(decoded), dataType), chunks);
    },
  };
}

export async function coderFor(encoding: Encoding, dataType: DataType): Promise<Coder> {
  switch (encoding.kind) {
    case "zarr":
      return zarrCoder(encoding, dataType);
    case "hdf5":
      return hdf5Coder(encoding, dataType);
    case "zfp": {
      const options = { ...encoding.settings, header: false };
      return {
        encode: async (values) => zfp.compress(values, options),
        decode: async (bytes, shape) => zfp.decompress(bytes, { ...options, shape, dataType }),
      };
    }
    case "flacarray":
      return {
        encode: async (values) => FlacArray.from(values, encoding.settings).toBytes(),
        decode: async (bytes) => FlacArray.fromBytes(bytes).toArray(),
      };
    case "plain":
      return {
        encode: async ({ data }) => asBytes(data),
        decode: async (bytes, shape) => inCOrder(asValues(bytes, dataType), shape),
      };
  }
}
