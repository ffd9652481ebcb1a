import {
  type CheckedArray,
  checkArray,
  checkByteLimit,
  type Fields,
  invalidField,
  isFloatType,
  sameShape,
} from "@scicodecs/core/internal";
import { type StreamDataType, streamCountOf } from "@scicodecs/format/internal";
import {
  checkLevel,
  checkRuleValue,
  checkStreamType,
  missingRule,
  type RuleName,
  ruleNameOf,
} from "../settings.js";
import { flatten, wrongShape } from "./per-stream.js";

// About what the runtime spends on keeping one stream, however short.
const BYTES_PER_STREAM = 128;

/** An array that can be cut into streams. */
export interface StreamArray extends CheckedArray {
  dataType: StreamDataType;
}

/** Checked options, in a form that can be posted to a worker. */
export interface EncodeSettings {
  level: number;
  /** Floats only: one value for all streams, or one for each. */
  rule?: { name: RuleName; values: number | Float64Array };
}

export function checkStreamArray(given: unknown): StreamArray {
  const array = checkArray(given);
  if (array.shape.length === 0) throw invalidField("shape", "at least one axis", array.shape);
  checkByteLimit(streamCountOf(array.shape) * BYTES_PER_STREAM);
  return { ...array, dataType: checkStreamType(array.dataType) };
}

function checkRuleValues(name: RuleName, given: unknown, shape: number[]): number | Float64Array {
  if (typeof given !== "object" || given === null) return checkRuleValue(name, given);
  const leading = shape.slice(0, -1);
  const flat = flatten(given, name);
  if (!sameShape(flat.shape, leading)) throw wrongShape(name, flat.shape, leading);
  return Float64Array.from(flat.values, (value, at) =>
    checkRuleValue(name, value, `${name}[${at}]`),
  );
}

export function checkEncodeSettings(fields: Fields, array: StreamArray): EncodeSettings {
  const level = checkLevel(fields.level);
  const name = ruleNameOf(fields);
  const rule = name && { name, values: checkRuleValues(name, fields[name], array.shape) };
  if (!isFloatType(array.dataType)) return { level };
  if (!rule) throw missingRule(array.dataType);
  return { level, rule };
}
