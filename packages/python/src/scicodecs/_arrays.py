from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Flags = NDArray[np.bool_]
DataType = np.dtype[Any]
Shape = tuple[int, ...]


def native(values: Array) -> Array:
    """The values in C order and this machine's byte order, with at least one axis."""
    return np.ascontiguousarray(values, dtype=values.dtype.newbyteorder("="))


def little_endian(values: Array) -> bytes:
    return values.astype(values.dtype.newbyteorder("<"), copy=False).tobytes()


def bits_of(values: Array) -> Array:
    return values.view(f"u{values.itemsize}")


def describe_first(flags: Flags, values: Array) -> str:
    """Names the first flagged value, for a message."""
    index = np.unravel_index(np.argmax(flags), flags.shape)
    return f"{values[index]!s} at index {[int(i) for i in index]}"
