import type { DataType } from "@scicodecs/core";
import {
  CodecError,
  checkInteger,
  checkNonNegative,
  checkPositive,
  type Fields,
} from "@scicodecs/core/internal";
import type { StreamDataType } from "@scicodecs/format";

export const DEFAULT_LEVEL = 5;
export const SETTING_KEYS: readonly string[] = ["quanta", "precision", "level"];

/** The two ways of choosing a float stream's quantum. */
export type RuleName = "quanta" | "precision";

export function checkLevel(level: unknown): number {
  return level === undefined ? DEFAULT_LEVEL : checkInteger(level, "level", 0, 8);
}

export function ruleNameOf({ quanta, precision }: Fields): RuleName | undefined {
  if (quanta === undefined) return precision === undefined ? undefined : "precision";
  if (precision === undefined) return "quanta";
  throw new CodecError("invalid_config", "give either quanta or precision, not both");
}

export function checkRuleValue(name: RuleName, value: unknown, field: string = name): number {
  return name === "quanta" ? checkPositive(value, field) : checkNonNegative(value, field);
}

export function missingRule(dataType: DataType): CodecError {
  return new CodecError(
    "invalid_config",
    `${dataType} needs quanta (the step between values) or precision (digits below the ` +
      "standard deviation); to keep floats bit for bit, use reversible zfp",
  );
}

export function checkStreamType(dataType: DataType): StreamDataType {
  if (dataType !== "float16") return dataType;
  throw new CodecError("unsupported_data", "FLAC streams cannot hold float16; convert to float32");
}
