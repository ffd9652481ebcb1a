import {
  CodecError,
  checkChoice,
  checkInteger,
  checkOptions,
  type Fields,
  invalidField,
} from "@scicodecs/core/internal";
import {
  checkSettings,
  DEFAULT_PAGE_SIZE,
  type PcodecDelta,
  SETTING_KEYS,
  type Settings,
} from "../settings.js";

const NUMCODECS_KEYS = [
  "level",
  "mode_spec",
  "delta_spec",
  "paging_spec",
  "delta_encoding_order",
  "equal_pages_up_to",
];
const DELTA_SPECS = ["auto", "none", "try_consecutive", "try_lookback"] as const;

function configuredDelta({ delta_spec, delta_encoding_order: order }: Fields): PcodecDelta {
  const spec = checkChoice(delta_spec ?? "auto", "delta_spec", DELTA_SPECS);
  if (spec !== "try_consecutive" && (order === undefined || order === null)) {
    return spec === "try_lookback" ? "lookback" : spec;
  }
  if (spec === "none" || spec === "try_lookback") {
    throw invalidField("delta_encoding_order", `null when delta_spec is "${spec}"`, order);
  }
  return { consecutive: checkInteger(order, "delta_encoding_order", 0, 7) };
}

export function numcodecsSettings(configuration: Fields): Settings {
  checkOptions(configuration, "the numcodecs.pcodec configuration", NUMCODECS_KEYS);
  const { level, mode_spec, paging_spec, equal_pages_up_to } = configuration;
  checkChoice(paging_spec ?? "equal_pages_up_to", "paging_spec", ["equal_pages_up_to"]);
  return checkSettings({
    level,
    mode: checkChoice(mode_spec ?? "auto", "mode_spec", ["auto", "classic"]),
    delta: configuredDelta(configuration),
    pageSize: checkInteger(equal_pages_up_to ?? DEFAULT_PAGE_SIZE, "equal_pages_up_to", 1),
  });
}

export function imagecodecsSettings(configuration: Fields): Settings {
  const what = "the imagecodecs_pcodec configuration";
  const { level, pagesize } = checkOptions(configuration, what, [
    "level",
    "pagesize",
    "shape",
    "dtype",
  ]);
  return checkSettings({
    // imagecodecs takes any level as the nearest that exists, and a page size of 0 as the default.
    level: typeof level === "number" ? Math.min(Math.max(level, 0), 12) : level,
    pageSize: checkInteger(pagesize ?? 0, "pagesize", 0) || undefined,
  });
}

/** Options of `pcodecCodec`: those of `pcodec.compress` that numcodecs can state. */
export interface PcodecCodecOptions {
  /** From 0 to 12. The default is 8. */
  level?: number;
  /** "classic" skips the search for multiples and unused bits. */
  mode?: "auto" | "classic";
  /** How each value is predicted from those before it. The default is "auto". */
  delta?: "auto" | "none" | "lookback" | { consecutive: number };
  /** The most values that share one model. The default is 262144. */
  pageSize?: number;
}

/** An entry for the `codecs` of `zarr.create`. */
export interface PcodecCodecMetadata {
  /** The name that Zarr metadata knows the codec by. */
  name: "numcodecs.pcodec";
  /** The settings, as Zarr metadata stores them. */
  configuration: Record<string, string | number>;
}

function deltaKeys(delta: PcodecDelta): Record<string, string | number> {
  if (delta === "auto") return {};
  if (delta === "lookback") return { delta_spec: "try_lookback" };
  // Not delta_spec "none", with which numcodecs cannot write on pcodec 1.
  if (delta === "none") return { delta_encoding_order: 0 };
  if ("consecutive" in delta) return { delta_encoding_order: delta.consecutive };
  throw new CodecError(
    "invalid_config",
    'numcodecs.pcodec has no setting for conv1 deltas; use "auto", or pcodec.compress',
  );
}

/** The metadata of the Zarr codec `numcodecs.pcodec`, with no key that it can do without. */
export function pcodecCodec(options?: PcodecCodecOptions): PcodecCodecMetadata {
  const fields = checkOptions(options, "the options of pcodecCodec", SETTING_KEYS);
  const mode = checkChoice(fields.mode ?? "auto", "mode", ["auto", "classic"]);
  const { level, delta, pageSize } = checkSettings(fields);
  return {
    name: "numcodecs.pcodec",
    configuration: {
      level,
      ...(mode !== "auto" && { mode_spec: mode }),
      ...deltaKeys(delta),
      ...(pageSize !== DEFAULT_PAGE_SIZE && { equal_pages_up_to: pageSize }),
    },
  };
}
