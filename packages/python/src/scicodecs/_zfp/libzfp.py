"""Headerless streams through imagecodecs, which always writes a header and trusts its input."""

import math

import imagecodecs
import numpy as np

from .._arrays import Array, DataType, Shape, bits_of
from .._errors import corrupt
from .header import MAGIC, drop_bits, mode_header, mode_length
from .mode import HEADER_MAX_BITS, MAX_PRECISION, Parameters, least_block_bits

_LONGEST_BLOCK_BYTES = HEADER_MAX_BITS // 8


def block_count(shape: Shape) -> int:
    return math.prod(-(-extent // 4) for extent in shape)


def padded_length(bits: int, word_bytes: int = 8) -> int:
    return -(-bits // (8 * word_bytes)) * word_bytes


def compress(field: Array, parameters: Parameters) -> bytes:
    """The stream, in whole words. Its exact end is unknown, so the last word may be spare."""
    encoded = _encode(field, parameters, header=False)
    mode = int.from_bytes(encoded[len(MAGIC) : len(MAGIC) + 2], "little")
    stream = drop_bits(encoded, 8 * len(MAGIC) + mode_length(mode))
    length = padded_length(8 * len(stream))
    if parameters.minbits == parameters.maxbits:
        length = padded_length(block_count(field.shape) * parameters.maxbits)
    return stream[:length].ljust(length, b"\0")


def compress_with_header(field: Array, parameters: Parameters) -> bytes:
    encoded = _encode(field, parameters, header=True)
    return encoded.ljust(padded_length(8 * len(encoded)), b"\0")


def decompress(
    stream: bytes, parameters: Parameters, dtype: DataType, shape: Shape, *, known_whole: bool
) -> Array:
    least = least_block_bits(dtype, parameters.reversible)
    minbits, maxbits, maxprec, _ = parameters
    if not max(least, minbits) <= maxbits <= HEADER_MAX_BITS or maxprec > MAX_PRECISION:
        raise corrupt(f"no zfp stream of {dtype} can be read with {parameters}")
    cut_short = corrupt(f"the zfp stream of {len(stream)} bytes ends before its {shape} values do")
    if 8 * len(stream) < block_count(shape) * minbits:
        raise cut_short
    field = _decode(stream, parameters, dtype, shape, beyond=0x00)
    # libzfp reads on past the end without a word. If it did, what lies there shows in the result.
    if not known_whole and minbits != maxbits:
        other = _decode(stream, parameters, dtype, shape, beyond=0xFF)
        if not np.array_equal(bits_of(field), bits_of(other)):
            raise cut_short
    return field


def _encode(field: Array, parameters: Parameters, *, header: bool) -> bytes:
    def encode(minexp: int) -> bytes:
        level = (*parameters[:3], minexp)
        return bytes(imagecodecs.zfp_encode(field, level, mode="expert", header=header))  # type: ignore[arg-type]

    try:
        return encode(parameters.minexp)
    except OverflowError:
        # imagecodecs declares minexp unsigned, and hands the same bits on to libzfp.
        return encode(parameters.minexp % 2**32)


def _decode(
    stream: bytes, parameters: Parameters, dtype: DataType, shape: Shape, *, beyond: int
) -> Array:
    # Room for any overrun: a block of zeros takes its minimum, or a bit for each of its planes.
    zero_block_bits = max(parameters.minbits, MAX_PRECISION)
    room = padded_length(block_count(shape) * zero_block_bits) + 2 * _LONGEST_BLOCK_BYTES
    parts = [mode_header(parameters), stream, bytes([beyond]) * _LONGEST_BLOCK_BYTES, bytes(room)]
    return imagecodecs.zfp_decode(b"".join(parts), shape=shape, dtype=dtype)
