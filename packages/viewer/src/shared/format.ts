import type { DataType } from "scicodecs";
import type { Value } from "./model.js";

const UNITS = ["B", "kB", "MB", "GB", "TB", "PB"];

/** The shortest text that reads back as this very value of its type. */
export function showValue(value: Value, dataType?: DataType): string {
  if (Object.is(value, -0)) return "-0";
  if (typeof value === "bigint" || dataType !== "float32") return String(value);
  for (let digits = 1; digits <= 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(value);
}

export function showCount(count: number): string {
  return count.toLocaleString("en");
}

export function showRounded(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 3 });
}

export function showBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), UNITS.length - 1);
  return `${showRounded(bytes / 1000 ** power)} ${UNITS[power]}`;
}

export function showShape(shape: number[]): string {
  return shape.join(" × ") || "scalar";
}
