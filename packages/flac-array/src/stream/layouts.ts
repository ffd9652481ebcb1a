import { CodecError, type DataType, dataTypeOf, type TypedArray } from "@scicodecs/core/internal";
import { Layout } from "./kernel-codes.js";

/** How the kernels hold a data type, and the channels that it takes. */
export interface StreamLayout {
  layout: Layout;
  channels: 1 | 2;
}

// uint32 and uint64 are stored as the signed integers with the same bits.
const LAYOUTS: Partial<Record<DataType, StreamLayout>> = {
  int8: { layout: Layout.Int8, channels: 1 },
  uint8: { layout: Layout.Uint8, channels: 1 },
  int16: { layout: Layout.Int16, channels: 1 },
  uint16: { layout: Layout.Uint16, channels: 1 },
  int32: { layout: Layout.Int32, channels: 1 },
  uint32: { layout: Layout.Int32, channels: 1 },
  int64: { layout: Layout.Int64, channels: 2 },
  uint64: { layout: Layout.Int64, channels: 2 },
  float32: { layout: Layout.Float32, channels: 1 },
  float64: { layout: Layout.Float64, channels: 2 },
};

/** flacarray's format 0 has these types in one channel. */
const WIDENED: Partial<Record<DataType, StreamLayout>> = {
  int64: { layout: Layout.WidenedInt64, channels: 1 },
  float64: { layout: Layout.WidenedFloat64, channels: 1 },
};

export function layoutOf(values: TypedArray, channels?: number): StreamLayout {
  const dataType = dataTypeOf(values);
  const found = (channels === 1 && WIDENED[dataType]) || LAYOUTS[dataType];
  if (found && found.channels === (channels ?? found.channels)) return found;
  const where = found ? `${channels} FLAC channels` : "a FLAC stream";
  throw new CodecError("unsupported_data", `${dataType} cannot be held in ${where}`);
}

export function isFloatLayout(layout: Layout): boolean {
  return layout === Layout.Float32 || layout === Layout.Float64 || layout === Layout.WidenedFloat64;
}
