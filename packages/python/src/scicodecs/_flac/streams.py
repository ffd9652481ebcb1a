"""Rows of int32 or int64 to FLAC streams and back, through flacarray."""

import numpy as np
from flacarray.compress import array_compress
from flacarray.decompress import array_decompress

from .._arrays import Array, DataType
from .._errors import corrupt
from .inspect import check_stream


def sample_type(dtype: DataType) -> DataType:
    return np.dtype(np.int64 if dtype.itemsize == 8 else np.int32)


def compress_rows(rows: Array, level: int) -> list[bytes]:
    if rows.size == 0:
        return [b""] * len(rows)
    # flacarray refuses an array that it could not write to, although it never does.
    rows = np.require(rows, requirements=["C", "A", "W"])
    compressed, starts, lengths, _, _ = array_compress(rows, level=level)
    return [
        compressed[start : start + length].tobytes()
        for start, length in zip(starts.tolist(), lengths.tolist(), strict=True)
    ]


def decompress_rows(streams: list[bytes], dtype: DataType, samples: int) -> Array:
    if not streams or samples == 0:
        return np.zeros((len(streams), samples), dtype)
    for index, stream in enumerate(streams):
        check_stream(stream, index, dtype.itemsize // 4, samples)
    lengths = np.array([len(stream) for stream in streams], np.int64)
    compressed = np.frombuffer(bytearray().join(streams), np.uint8)
    starts = np.cumsum(lengths) - lengths
    try:
        rows: Array = array_decompress(
            compressed, samples, starts, lengths, is_int64=dtype.itemsize == 8, no_flatten=True
        )
    except RuntimeError as error:
        raise corrupt(f"libFLAC cannot decode the frame's streams: {error}") from error
    return rows
