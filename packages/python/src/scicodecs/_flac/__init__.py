"""The flac-array codec, on the libFLAC that flacarray carries."""
