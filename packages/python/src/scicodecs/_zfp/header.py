"""The header of a zfp stream: 32 bits of magic, 52 of type and shape, and 12 or 64 of mode."""

from typing import NamedTuple

import numpy as np

from .._arrays import DataType, Shape
from .mode import MIN_EXPONENT, REVERSIBLE, Parameters

MAGIC = b"zfp\x05"
_TYPES = ("int32", "int64", "float32", "float64")
_LONG_MODE = 0xFFF
_EXPONENT_BIAS = 16495


class Header(NamedTuple):
    dtype: DataType
    shape: Shape
    parameters: Parameters
    bits: int


def longest_axis(rank: int) -> int:
    return 1 << (48 // rank)


def mode_length(mode: int) -> int:
    return 64 if mode & _LONG_MODE == _LONG_MODE else 12


def mode_header(parameters: Parameters) -> bytes:
    """Magic and mode without the shape. The mode's long form ends on a whole byte."""
    minbits, maxbits, maxprec, minexp = parameters
    mode = (
        _LONG_MODE
        | (minbits - 1) << 12
        | (maxbits - 1) << 27
        | (maxprec - 1) << 42
        | (minexp + _EXPONENT_BIAS) << 49
    )
    return MAGIC + mode.to_bytes(8, "little")


def parse_header(stream: bytes) -> Header | None:
    if not stream.startswith(MAGIC):
        return None
    fields = int.from_bytes(stream[4:19], "little")
    rank = (fields >> 2 & 3) + 1
    extents = [(fields >> (4 + 48 // rank * axis)) % longest_axis(rank) + 1 for axis in range(rank)]
    mode = fields >> 52
    bits = 84 + mode_length(mode)
    if 8 * len(stream) < bits:
        return None
    return Header(np.dtype(_TYPES[fields & 3]), tuple(reversed(extents)), _parameters(mode), bits)


def drop_bits(stream: bytes, count: int) -> bytes:
    whole, shift = divmod(count, 8)
    if shift == 0:
        return stream[whole:]
    rest = np.frombuffer(stream + b"\0", np.uint8, offset=whole)
    return (rest[:-1] >> shift | rest[1:] << (8 - shift)).tobytes()


def _parameters(mode: int) -> Parameters:
    short = mode & _LONG_MODE
    if short < 2048:
        return Parameters(short + 1, short + 1)
    if short < 2176:
        return Parameters(maxprec=short - 2047)
    if short == 2176:
        return REVERSIBLE
    if short < _LONG_MODE:
        return Parameters(minexp=short - 2177 + MIN_EXPONENT)
    return Parameters(
        (mode >> 12 & 0x7FFF) + 1,
        (mode >> 27 & 0x7FFF) + 1,
        (mode >> 42 & 0x7F) + 1,
        (mode >> 49 & 0x7FFF) - _EXPONENT_BIAS,
    )
