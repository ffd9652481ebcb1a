import { arrayConstructor, bytesPerValue, type DataType, type TypedArray } from "./data-types.js";
import { CodecError } from "./errors.js";
import { checkInteger, checkOptions } from "./options.js";

/** What a codec may allocate. */
export interface Limits {
  /** The largest single array that a call may create, in bytes. The default is 8 GiB. */
  maxArrayBytes: number;
}

const limits: Limits = { maxArrayBytes: 8 * 2 ** 30 };

/** The limits now in force. */
export function getLimits(): Limits {
  return { ...limits };
}

/** Changes the limits for every codec, in this thread and in its worker pools. */
export function setLimits(changes: Partial<Limits>): void {
  const { maxArrayBytes } = checkOptions(changes, "limits", ["maxArrayBytes"]);
  if (maxArrayBytes === undefined) return;
  limits.maxArrayBytes = checkInteger(maxArrayBytes, "maxArrayBytes", 1);
}

export function checkByteLimit(byteLength: number): void {
  if (byteLength <= limits.maxArrayBytes) return;
  throw new CodecError(
    "limit_exceeded",
    `an array of ${byteLength} bytes is over the limit of ${limits.maxArrayBytes}; ` +
      "if that size is right, raise it with setLimits({ maxArrayBytes })",
  );
}

/** A zeroed array. Every allocation whose size comes from stored data goes through here. */
export function allocate<D extends DataType>(dataType: D, length: number): TypedArray<D> {
  checkByteLimit(length * bytesPerValue(dataType));
  const Values = arrayConstructor(dataType);
  try {
    return new Values(length);
  } catch (cause) {
    throw new CodecError(
      "limit_exceeded",
      `this runtime cannot allocate ${length} ${dataType} values; work in smaller chunks`,
      { cause },
    );
  }
}
