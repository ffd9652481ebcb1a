export const VERSION_ATTRIBUTE = "flacarray_format_version";
export const SOFTWARE_ATTRIBUTE = "flacarray_software_version";
export const CHANNELS_ATTRIBUTE = "flac_channels";

export const STREAM_SIZE_ATTRIBUTE = "stream_size";
// Ours, for what Python's layout cannot say. They are on a dataset, so they go when it is replaced.
export const DATA_TYPE_ATTRIBUTE = "scicodecs_data_type";
export const RANK_ATTRIBUTE = "scicodecs_rank";

/** The attributes of the group that belong to the layout. The version comes first. */
export const GROUP_ATTRIBUTES: readonly string[] = [
  VERSION_ATTRIBUTE,
  SOFTWARE_ATTRIBUTE,
  CHANNELS_ATTRIBUTE,
];

/** The attributes of `stream_starts` that belong to the layout. */
export const STARTS_ATTRIBUTES: readonly string[] = [
  STREAM_SIZE_ATTRIBUTE,
  DATA_TYPE_ATTRIBUTE,
  RANK_ATTRIBUTE,
];

export type ColumnName = "stream_starts" | "stream_bytes" | "stream_offsets" | "stream_gains";
export type DatasetName = ColumnName | "compressed";

export const DATASET_NAMES: readonly DatasetName[] = [
  "stream_starts",
  "stream_bytes",
  "stream_offsets",
  "stream_gains",
  "compressed",
];
