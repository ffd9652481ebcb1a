"""Between Zarr's data types and the four that zfp codes (docs/zfp-zarr.md)."""

import numpy as np

from .._arrays import Array, DataType, describe_first
from .._errors import unsupported


def field_type(dtype: DataType) -> DataType:
    if dtype.kind not in "iufmM" or dtype.itemsize > 8:
        raise unsupported(f"zfp takes integers and floats, not {dtype}")
    return np.dtype(f"{'f' if dtype.kind == 'f' else 'i'}{max(dtype.itemsize, 4)}")


def to_field(values: Array) -> Array:
    dtype = values.dtype
    field = values.astype(field_type(dtype), copy=False)
    if _is_narrow(dtype):
        field = (field - _midpoint(dtype)) << _shift(dtype)
    elif dtype.kind == "u" and (field < 0).any():
        raise unsupported(
            f"zfp stores {dtype} as {field.dtype}, which cannot hold "
            f"{describe_first(field < 0, values)}; use flac-array"
        )
    return field


def from_field(field: Array, dtype: DataType) -> Array:
    if _is_narrow(dtype):
        limits = np.iinfo(dtype)
        field = np.clip((field >> _shift(dtype)) + _midpoint(dtype), limits.min, limits.max)
    elif dtype.kind == "u":
        field = np.maximum(field, 0)
    with np.errstate(over="ignore"):
        return field.astype(dtype, copy=False)


def _is_narrow(dtype: DataType) -> bool:
    return dtype.kind in "iu" and dtype.itemsize < 4


def _shift(dtype: DataType) -> int:
    return 31 - 8 * dtype.itemsize


def _midpoint(dtype: DataType) -> int:
    return 1 << (8 * dtype.itemsize - 1) if dtype.kind == "u" else 0
