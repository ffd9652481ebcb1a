"""An array to a chunk frame and back."""

import math

import numpy as np

from .._arrays import Array, DataType, Flags, Shape, native
from .._errors import corrupt, invalid, unsupported
from .._mask import apply_mask, encode_mask, find_holes
from .frame import DATA_TYPES, Frame, pack_frame, unpack_frame
from .quantise import Quantised, quanta_for_precision, quantise, restore
from .settings import Settings
from .streams import compress_rows, decompress_rows, sample_type


def encode_chunk(values: Array, settings: Settings, fill_value: object) -> bytes:
    values = native(values)
    dtype = values.dtype
    if dtype not in DATA_TYPES:
        raise unsupported(f"flac-array takes integers, float32 and float64, not {dtype}")
    rows = values.reshape(math.prod(values.shape[:-1]), values.shape[-1])
    if dtype.kind == "f":
        holes = find_holes(values, fill_value)
        quantised = _quantise(rows, holes.reshape(rows.shape), settings)
        integers, scales = quantised.integers, (quantised.offsets, quantised.gains)
        mask = encode_mask(values, holes)
    else:
        integers, scales, mask = rows.astype(sample_type(dtype), copy=False), None, b""
    streams = compress_rows(integers, settings.level)
    return pack_frame(Frame(dtype, values.shape, streams, scales, mask))


def decode_chunk(chunk: bytes, dtype: DataType, shape: Shape) -> Array:
    frame = unpack_frame(chunk)
    if frame.dtype != dtype.newbyteorder("=") or frame.shape != (shape or (1,)):
        raise corrupt(
            f"the frame holds {frame.dtype} of shape {frame.shape}, "
            f"and the chunk is {dtype.name} of shape {shape}"
        )
    return _values(frame).reshape(shape)


def decode_frame(data: bytes) -> Array:
    """The array in a chunk frame, which is what JavaScript's `FlacArray.toBytes()` returns."""
    return _values(unpack_frame(bytes(data)))


def _values(frame: Frame) -> Array:
    integers = decompress_rows(frame.streams, sample_type(frame.dtype), frame.shape[-1])
    values = restore(integers, *frame.scales) if frame.scales else _narrow(integers, frame.dtype)
    apply_mask(frame.mask, values)
    return values.reshape(frame.shape)


def _quantise(rows: Array, holes: Flags, settings: Settings) -> Quantised:
    if settings.quanta is not None:
        return quantise(rows, holes, np.full(len(rows), settings.quanta), exact_constants=False)
    if settings.precision is not None:
        quanta = quanta_for_precision(rows, holes, settings.precision)
        return quantise(rows, holes, quanta, exact_constants=True)
    raise invalid(f"flac-array needs quanta or precision to write {rows.dtype}")


def _narrow(integers: Array, dtype: DataType) -> Array:
    values = integers.astype(dtype, copy=False)
    if dtype.itemsize < 4:
        for index in np.flatnonzero((values != integers).any(axis=1)):
            raise corrupt(f"stream {index} has a sample outside {dtype}")
    return values
