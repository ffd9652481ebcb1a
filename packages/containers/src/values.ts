import {
  CodecError,
  type DataType,
  getLimits,
  type StridedArray,
  type TypedArray,
} from "scicodecs";

interface ValuesConstructor {
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
}

export function isDataType(name: unknown): name is DataType {
  return typeof name === "string" && /^(u?int(8|16|32|64)|float(16|32|64))$/.test(name);
}

export function bytesPerValue(dataType: DataType): number {
  return Number(dataType.replace(/\D+/, "")) / 8;
}

export function countValues(shape: readonly number[]): number {
  return shape.reduce((count, extent) => count * extent, 1);
}

/** Why this runtime cannot hold a type, if it cannot. */
export function unsupportedType(dataType: DataType): string | undefined {
  if (dataType !== "float16" || "Float16Array" in globalThis) return undefined;
  return "float16 needs Node 24 or a current browser";
}

function constructorOf(dataType: DataType): ValuesConstructor {
  const reason = unsupportedType(dataType);
  if (reason) throw new CodecError("unsupported_data", reason);
  const big = dataType.endsWith("int64") ? "Big" : "";
  return Reflect.get(globalThis, `${big}${dataType[0].toUpperCase()}${dataType.slice(1)}Array`);
}

export function asBytes({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Aligned little-endian bytes as values, in the same memory. */
export function asValues(bytes: Uint8Array, dataType: DataType): TypedArray {
  const length = bytes.length / bytesPerValue(dataType);
  return new (constructorOf(dataType))(bytes.buffer, bytes.byteOffset, length);
}

export function inCOrder(data: TypedArray, shape: number[]): StridedArray {
  return { data, shape, stride: shape.map((_, axis) => countValues(shape.slice(axis + 1))) };
}

export function checkSize(dataType: DataType, shape: readonly number[]): void {
  const bytes = countValues(shape) * bytesPerValue(dataType);
  if (bytes <= getLimits().maxArrayBytes) return;
  throw new CodecError(
    "limit_exceeded",
    `${shape.join(" × ")} ${dataType} values are ${bytes} bytes, too many to hold at once`,
  );
}

export function newArray(
  dataType: DataType,
  shape: number[],
  fill?: number | bigint,
): StridedArray {
  checkSize(dataType, shape);
  const data = new (constructorOf(dataType))(countValues(shape));
  if (fill !== undefined) data.fill(fill as never);
  return inCOrder(data, shape);
}
