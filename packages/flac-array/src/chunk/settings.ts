import { CodecError, checkOptions, invalidField, show } from "@scicodecs/core/internal";
import { checkLevel, checkRuleValue, ruleNameOf, SETTING_KEYS } from "../settings.js";

/** How chunks are encoded. Integers use neither `quanta` nor `precision`. */
export interface ChunkSettings {
  level: number;
  quanta?: number;
  precision?: number;
}

/** The `format` of a codec's configuration, which is all that reading needs of it. */
export function checkChunkFormat(format: unknown): void {
  if (format === undefined || format === "1") return;
  if (typeof format !== "string" || !(Number.parseFloat(format) > 1)) {
    throw invalidField("format", 'the string "1"', format);
  }
  throw new CodecError(
    "unsupported_version",
    `this array has flac-array format ${show(format)}, and this release knows format "1"; ` +
      "upgrade scicodecs",
  );
}

export function checkChunkSettings(configuration: unknown): ChunkSettings {
  // A newer format may have newer keys, so it is named first.
  checkChunkFormat((configuration as { format?: unknown } | null | undefined)?.format);
  const keys = ["format", ...SETTING_KEYS];
  const fields = checkOptions(configuration, "the flac-array configuration", keys);
  const name = ruleNameOf(fields);
  const rule = name && { [name]: checkRuleValue(name, fields[name]) };
  return { ...rule, level: checkLevel(fields.level) };
}
