"""The zfp codecs, on the libzfp that imagecodecs carries."""
