import { CodecError, show } from "./errors.js";

// `never` where the user's TypeScript library has no Float16Array.
type Float16 = typeof globalThis extends { Float16Array: { prototype: infer A } } ? A : never;

/** The typed array that holds each data type. */
export interface TypedArrays {
  int8: Int8Array;
  int16: Int16Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
  uint16: Uint16Array;
  uint32: Uint32Array;
  uint64: BigUint64Array;
  float16: Float16;
  float32: Float32Array;
  float64: Float64Array;
}

/** A numeric data type, by its Zarr name. `float16` needs a runtime with `Float16Array`. */
export type DataType = keyof TypedArrays;

/** The typed array of a data type, or of any of them. */
export type TypedArray<D extends DataType = DataType> = TypedArrays[D];

export interface TypedArrayConstructor<D extends DataType = DataType> {
  new (length: number): TypedArray<D>;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray<D>;
}

const TYPES: Record<DataType, [arrayName: string, bytes: number]> = {
  int8: ["Int8Array", 1],
  int16: ["Int16Array", 2],
  int32: ["Int32Array", 4],
  int64: ["BigInt64Array", 8],
  uint8: ["Uint8Array", 1],
  uint16: ["Uint16Array", 2],
  uint32: ["Uint32Array", 4],
  uint64: ["BigUint64Array", 8],
  float16: ["Float16Array", 2],
  float32: ["Float32Array", 4],
  float64: ["Float64Array", 8],
};

export const DATA_TYPES: readonly DataType[] = /* @__PURE__ */ Object.keys(TYPES) as DataType[];

export function isDataType(name: unknown): name is DataType {
  return typeof name === "string" && Object.hasOwn(TYPES, name);
}

export function bytesPerValue(dataType: DataType): number {
  return TYPES[dataType][1];
}

export function isFloatType(dataType: DataType): boolean {
  return dataType.startsWith("float");
}

export function isUnsignedType(dataType: DataType): boolean {
  return dataType.startsWith("uint");
}

export function arrayConstructor<D extends DataType>(dataType: D): TypedArrayConstructor<D> {
  const [name] = TYPES[dataType];
  const found: unknown = Reflect.get(globalThis, name);
  if (found) return found as TypedArrayConstructor<D>;
  throw new CodecError(
    "unsupported_data",
    `${dataType} needs ${name}, which this runtime lacks; use Node 24 or a current browser`,
  );
}

/** Goes by the array's tag, which also holds for a Buffer or an array from another realm. */
export function dataTypeOf(data: unknown, field = "data"): DataType {
  const tag: unknown = ArrayBuffer.isView(data) && Reflect.get(data, Symbol.toStringTag);
  if (tag === "Uint8ClampedArray") return "uint8";
  const dataType = DATA_TYPES.find((name) => TYPES[name][0] === tag);
  if (dataType) return dataType;
  throw new CodecError(
    "unsupported_data",
    `${field} must be a numeric typed array such as Float32Array, not ${show(data)}`,
  );
}
