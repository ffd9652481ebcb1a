"""Headerless streams through imagecodecs, which always writes a header and trusts its input."""

import math

import imagecodecs
import numpy as np

from .._arrays import Array, DataType, Shape, bits_of
from .._errors import corrupt
from .header import MAGIC, drop_bits, mode_header, mode_length
from .mode import HEADER_MAX_BITS, MAX_PRECISION, Parameters, least_block_bits


def block_count(shape: Shape) -> int:
    return math.prod(-(-extent // 4) for extent in shape)


def padded_length(bits: int, word_bytes: int = 8) -> int:
    return -(-bits // (8 * word_bytes)) * word_bytes


def compress(field: Array, parameters: Parameters) -> bytes:
    """The stream as libzfp writes it without a header, in whole words."""
    encoded = _encode(field, parameters, header=False)
    mode = int.from_bytes(encoded[len(MAGIC) : len(MAGIC) + 2], "little")
    stream = drop_bits(encoded, 8 * len(MAGIC) + mode_length(mode))
    if parameters.minbits == parameters.maxbits:
        length = padded_length(block_count(field.shape) * parameters.maxbits)
        return stream[:length].ljust(length, b"\0")
    stream = stream.ljust(padded_length(8 * len(stream)), b"\0")
    # The header moved the padding, so a last word of zeros may or may not be part of the stream.
    if any(stream[-8:]) or not has_spare_word(stream, parameters, field.dtype, field.shape):
        return stream
    return stream[:-8]


def compress_with_header(field: Array, parameters: Parameters) -> bytes:
    encoded = _encode(field, parameters, header=True)
    return encoded.ljust(padded_length(8 * len(encoded)), b"\0")


def decompress(stream: bytes, parameters: Parameters, dtype: DataType, shape: Shape) -> Array:
    least = least_block_bits(dtype, parameters.reversible)
    minbits, maxbits, maxprec, _ = parameters
    if not max(least, minbits) <= maxbits <= HEADER_MAX_BITS or maxprec > MAX_PRECISION:
        raise corrupt(f"no zfp stream of {dtype} can be read with {parameters}")
    field = _decode_if_whole(stream, parameters, dtype, shape)
    if field is None:
        raise corrupt(
            f"the zfp stream of {len(stream)} bytes does not end with its last value; it is cut "
            "short, or was written with another mode, type or shape"
        )
    return field


def has_spare_word(stream: bytes, parameters: Parameters, dtype: DataType, shape: Shape) -> bool:
    return _decode_if_whole(stream[:-8], parameters, dtype, shape) is not None


def _decode_if_whole(
    stream: bytes, parameters: Parameters, dtype: DataType, shape: Shape
) -> Array | None:
    if 8 * len(stream) < block_count(shape) * parameters.minbits:
        return None
    if parameters.minbits == parameters.maxbits:
        rest = drop_bits(stream, block_count(shape) * parameters.maxbits)
        return None if any(rest) else _decode(stream, parameters, dtype, shape)
    # libzfp reads on past the end without a word, so we ask it for one block more, the witness.
    # Just enough zeros follow the stream for the witness to be zero if it starts in time.
    axis = next((axis for axis, extent in enumerate(shape) if extent > 4), len(shape) - 1)
    edge = -(-shape[axis] // 4) * 4
    # In a lossy block of integers, the lowest bits show only in the second value of each axis.
    depth = 2 if dtype.kind == "i" and not parameters.reversible else 1
    extents = (edge + depth if at == axis else max(n, depth) for at, n in enumerate(shape))
    field = _decode(stream, parameters, dtype, tuple(extents))
    witness = tuple(slice(edge, None) if at == axis else slice(4) for at in range(len(shape)))
    if bits_of(field)[witness].any():
        return None
    return np.ascontiguousarray(field[tuple(map(slice, shape))])


def _encode(field: Array, parameters: Parameters, *, header: bool) -> bytes:
    def encode(minexp: int) -> bytes:
        level = (*parameters[:3], minexp)
        return bytes(imagecodecs.zfp_encode(field, level, mode="expert", header=header))  # type: ignore[arg-type]

    try:
        return encode(parameters.minexp)
    except OverflowError:
        # imagecodecs declares minexp unsigned, and hands the same bits on to libzfp.
        return encode(parameters.minexp % 2**32)


def _decode(stream: bytes, parameters: Parameters, dtype: DataType, shape: Shape) -> Array:
    """Follows the stream with one block of zeros, then with ones as far as libzfp could read."""
    zero_block = (-1 << _zero_block_bits(parameters, dtype)).to_bytes(16, "little", signed=True)
    block_bits = (8 * dtype.itemsize + 1) << (2 * len(shape))
    longest_block = least_block_bits(dtype, reversible=True) + block_bits
    ones = b"\xff" * padded_length(block_count(shape) * max(longest_block, parameters.minbits))
    padded = b"".join([mode_header(parameters), stream, zero_block, ones])
    return imagecodecs.zfp_decode(padded, shape=shape, dtype=dtype)


def _zero_block_bits(parameters: Parameters, dtype: DataType) -> int:
    if dtype.kind == "f":
        return 1
    if parameters.reversible:
        return least_block_bits(dtype, reversible=True) + 1
    return min(parameters.maxprec, parameters.maxbits, 8 * dtype.itemsize)
