import { CodecError, show } from "./errors.js";

export type Fields = Record<string, unknown>;

export function invalidField(field: string, expected: string, value: unknown): CodecError {
  return new CodecError("invalid_config", `${field} must be ${expected}, not ${show(value)}`);
}

/** An object's fields, whatever they are: metadata that others wrote may have extra keys. */
export function checkObject(value: unknown, what: string): Fields {
  if (value === undefined || value === null) return {};
  if (typeof value === "object" && !Array.isArray(value)) return value as Fields;
  throw invalidField(what, "an object", value);
}

/** An object's fields, refusing unknown keys: a misspelling must not select a default. */
export function checkOptions(value: unknown, what: string, known: readonly string[]): Fields {
  const fields = checkObject(value, what);
  for (const key of Object.keys(fields)) {
    if (known.includes(key)) continue;
    const choices = known.length > 0 ? `the keys are ${known.join(", ")}` : "it takes none";
    throw new CodecError("invalid_config", `unknown key ${show(key)} in ${what}; ${choices}`);
  }
  return fields;
}

export function checkInteger(
  value: unknown,
  field: string,
  min: number,
  max: number = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) {
    return value;
  }
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw invalidField(field, `an integer ${range}`, value);
}

export function checkPositive(value: unknown, field: string): number {
  if (typeof value === "number" && Number.isFinite(value) && value > 0) return value;
  throw invalidField(field, "a finite number above 0", value);
}

export function checkNonNegative(value: unknown, field: string): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= 0) return value;
  throw invalidField(field, "a finite number of at least 0", value);
}

export function checkBoolean(value: unknown, field: string): boolean {
  if (typeof value === "boolean") return value;
  throw invalidField(field, "true or false", value);
}

export function checkChoice<const Choice>(
  value: unknown,
  field: string,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalidField(field, `one of ${choices.map(show).join(", ")}`, value);
}

/** A shape or a stride. */
export function checkCounts(value: unknown, field: string): number[] {
  if (!Array.isArray(value)) throw invalidField(field, "an array of integers", value);
  return Array.from(value, (count, axis) => checkInteger(count, `${field}[${axis}]`, 0));
}
