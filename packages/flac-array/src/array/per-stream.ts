import {
  CodecError,
  checkCounts,
  contiguousStride,
  countValues,
  invalidField,
  show,
} from "@scicodecs/core/internal";

/** An option that has a value for each stream, as its caller shaped it. */
export interface Flattened {
  values: unknown[];
  shape: number[];
}

function isList(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

/** Where the value at a C-order position lies in a strided array's data. */
export function stridedOffset(
  position: number,
  shape: readonly number[],
  stride: readonly number[],
): number {
  let offset = 0;
  for (let axis = shape.length - 1, rest = position; axis >= 0; axis--) {
    offset += (rest % shape[axis]) * stride[axis];
    rest = Math.floor(rest / shape[axis]);
  }
  return offset;
}

function flattenNested(list: Iterable<unknown>, field: string): Flattened {
  let values = Array.from(list);
  const shape = [values.length];
  while (values.some(isList)) {
    const rows = values.map((row) => (isList(row) ? Array.from(row) : undefined));
    const length = rows[0]?.length;
    if (length === undefined || rows.some((row) => row?.length !== length)) {
      throw new CodecError("invalid_config", `the rows of ${field} must all have one length`);
    }
    shape.push(length);
    values = rows.flat();
  }
  return { values, shape };
}

/** Nested arrays, a typed array or `{ data, shape }`, in C order. */
export function flatten(given: unknown, field: string): Flattened {
  if (isList(given)) return flattenNested(given, field);
  const array = (given ?? {}) as { data?: unknown; shape?: unknown; stride?: unknown };
  if (!isList(array.data))
    throw invalidField(field, "an array, with a value for each stream", given);
  const data = Array.from(array.data);
  const shape = checkCounts(array.shape, `${field}.shape`);
  const stride = checkCounts(array.stride ?? contiguousStride(shape), `${field}.stride`);
  const length = countValues(shape);
  if (array.stride ? length > 2 ** 31 || stride.length !== shape.length : length !== data.length) {
    throw new CodecError(
      "invalid_config",
      `${field} has ${data.length} values, which do not make shape ${show(shape)}`,
    );
  }
  const values = Array.from({ length }, (_, at) => data[stridedOffset(at, shape, stride)]);
  return { values, shape };
}

export function wrongShape(field: string, given: number[], leading: number[]): CodecError {
  return new CodecError(
    "invalid_config",
    `${field} has shape ${show(given)}, but needs a value for each stream, in shape ${show(leading)}`,
  );
}
