import { CodecError } from "scicodecs";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?Infinity|NaN|-?\d[\d.eE+-]*/g;
// A noncharacter, which no real text starts with.
const TAG = "\ufdd0";

/** Text in UTF-8 or UTF-16, with or without a byte-order mark. JSON starts with an ASCII character. */
function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || first === 0;
  return new TextDecoder(little ? "utf-16le" : big ? "utf-16be" : "utf-8", { fatal: true }).decode(
    bytes,
  );
}

function tagged(token: string): string {
  const isBig = /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return isBig || /^-?([IN]|\d+\.0$)/.test(token) ? `"${TAG}${token}"` : token;
}

/** For each parsed object or list, the keys that were written as floats, such as `1.0`. */
const wholeFloats = new WeakMap<object, string[]>();

export function wholeFloatKeys(parsed: object): string[] {
  return wholeFloats.get(parsed) ?? [];
}

function untagged(this: object, key: string, value: unknown): unknown {
  const token = typeof value === "string" && value.startsWith(TAG) ? value.slice(1) : undefined;
  if (token?.endsWith(".0") || (Array.isArray(value) && wholeFloats.has(value))) {
    if (!wholeFloats.get(this)?.push(key)) wholeFloats.set(this, [key]);
  }
  if (token === undefined) return value;
  return /^-?\d+$/.test(token) ? BigInt(token) : Number(token);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Where a syntax error lies, if the engine's message says so. */
function placeOf(error: unknown, text: string): string {
  const position = /position (\d+)/.exec(String(error))?.[1];
  return position ? ` at line ${text.slice(0, Number(position)).split("\n").length}` : "";
}

/** A JSON object as Python writes it: with bare NaN and Infinity, and integers of any size. */
export function parseJson(bytes: Uint8Array, name: string): Record<string, unknown> {
  let text: string | undefined;
  let place = "";
  try {
    text = decodeText(bytes).replace(STRING_OR_NUMBER, tagged);
    const value: unknown = JSON.parse(text, untagged);
    if (isObject(value)) return value;
  } catch (error) {
    place = placeOf(error, text ?? "");
  }
  const fault =
    text === undefined
      ? "is not UTF-8 text; save it as UTF-8"
      : `is not a valid JSON object${place}; mend it, or restore it from another copy`;
  throw new CodecError("corrupt_data", `${name} ${fault}`);
}

/** A number to be written so that Python reads a float, even if it is whole. */
export class JsonFloat {
  constructor(readonly value: number) {}
}

/** Strict JSON: NaN and the infinities become strings, and bigints keep every digit. */
export function formatJson(value: unknown, indent = 2): string {
  const replace = (_key: string, given: unknown): unknown => {
    const item = given instanceof JsonFloat ? given.value : given;
    if (typeof item === "bigint") return `${TAG}${item}`;
    if (typeof item !== "number") return item;
    if (!Number.isFinite(item)) return String(item);
    if (Object.is(item, -0)) return `${TAG}-0.0`;
    if (!Number.isInteger(item)) return item;
    if (!Number.isSafeInteger(item)) return `${TAG}${item.toExponential()}`;
    return given instanceof JsonFloat ? `${TAG}${item}.0` : item;
  };
  return JSON.stringify(value, replace, indent).replace(/"\ufdd0([-+.e\d]+)"/g, "$1");
}
