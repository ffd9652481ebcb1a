import {
  checkChoice,
  checkInteger,
  checkPositive,
  type Fields,
  invalidField,
} from "@scicodecs/core/internal";

/** How numbers are taken apart. Each is lossless for any values, and helps only those it suits. */
export type PcodecMode =
  | "auto"
  | "classic"
  | "dict"
  | { intMult: number | bigint }
  | { floatMult: number }
  | { floatQuant: number };

/** How each value is predicted from those before it. */
export type PcodecDelta =
  "auto" | "none" | "lookback" | { consecutive: number } | { conv1: number };

export interface Settings {
  level: number;
  mode: PcodecMode;
  delta: PcodecDelta;
  pageSize: number;
}

export const SETTING_KEYS = ["level", "mode", "delta", "pageSize"];
export const DEFAULT_PAGE_SIZE = 2 ** 18;

/** The only key of an object, and its value. */
function soleEntry(value: unknown): [string?, unknown?] {
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return entries.length === 1 ? entries[0] : [];
}

function checkMode(mode: unknown): PcodecMode {
  if (typeof mode === "string") return checkChoice(mode, "mode", ["auto", "classic", "dict"]);
  const [key, value] = soleEntry(mode);
  if (key === "floatMult") return { floatMult: checkPositive(value, key) };
  if (key === "floatQuant") return { floatQuant: checkInteger(value, key, 1, 52) };
  if (key === "intMult") {
    return {
      intMult: typeof value === "bigint" && value > 0n ? value : checkInteger(value, key, 1),
    };
  }
  const choices = '"auto", "classic", "dict", { intMult }, { floatMult } or { floatQuant }';
  throw invalidField("mode", choices, mode);
}

function checkDelta(delta: unknown): PcodecDelta {
  if (typeof delta === "string") return checkChoice(delta, "delta", ["auto", "none", "lookback"]);
  const [key, value] = soleEntry(delta);
  if (key !== "consecutive" && key !== "conv1") {
    throw invalidField("delta", '"auto", "none", "lookback", { consecutive } or { conv1 }', delta);
  }
  const order = checkInteger(value, key, 0, key === "conv1" ? 32 : 7);
  if (order === 0) return "none";
  return key === "conv1" ? { conv1: order } : { consecutive: order };
}

export function checkSettings(fields: Fields): Settings {
  return {
    level: checkInteger(fields.level ?? 8, "level", 0, 12),
    mode: checkMode(fields.mode ?? "auto"),
    delta: checkDelta(fields.delta ?? "auto"),
    pageSize: checkInteger(fields.pageSize ?? DEFAULT_PAGE_SIZE, "pageSize", 1),
  };
}
