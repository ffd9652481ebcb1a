"""Writes a chunk of `zfp` or `zfp-masked` (docs/zfp-zarr.md)."""

import numpy as np

from .._arrays import Array, Flags, describe_first, native
from .._errors import CodecError, unsupported
from .._mask import encode_mask, find_holes
from . import libzfp
from .blocks import edge_padding, fill_holes
from .decode import decode_stream
from .fields import field_type, to_field
from .header import longest_axis
from .mode import Mode
from .soundness import check_mode, check_range, check_result
from .trailer import add_trailer

_SENTINEL_RATIO = 1024


def encode_chunk(values: Array, mode: Mode, fill_value: object, *, masked: bool) -> bytes:
    values = native(values)
    dtype = field_type(values.dtype)
    if values.ndim > 4:
        raise unsupported(f"zfp takes 4 axes, not {values.ndim}; put reshape in front of it")
    check_mode(mode, dtype, values.ndim, masked=masked)
    if values.dtype.kind in "mM":
        values = values.view(np.int64)

    holes = np.zeros(values.shape, np.bool_)
    if not mode.parameters(dtype, values.ndim).lossless:
        if not masked:
            return _encode_unmasked(values, mode, fill_value)
        holes = find_holes(values, fill_value)
    stream = _encode_stream(values, mode, holes)
    return add_trailer(stream, encode_mask(values, holes)) if masked else stream


def _encode_unmasked(values: Array, mode: Mode, fill_value: object) -> bytes:
    """Lossy `zfp`, where only the fill value at the chunk's far edges may be a hole."""
    fill = np.asarray(fill_value).astype(values.dtype)
    is_fill = np.isnan(values) if np.isnan(fill) else values == fill
    _refuse_holes(~np.isfinite(values) & ~is_fill, values)
    no_holes = np.zeros_like(is_fill)
    if not is_fill.any():
        return _encode_stream(values, mode, no_holes)

    padding = edge_padding(is_fill)
    others = np.abs(values[~is_fill].astype(np.float64)).max(initial=0)
    dwarfs_others = abs(float(fill)) / _SENTINEL_RATIO > others
    if np.isfinite(fill) and (mode.tolerance or not dwarfs_others):
        try:
            return _encode_stream(values, mode, no_holes)
        except CodecError:
            if not dwarfs_others and not padding.any():
                raise
    if dwarfs_others or not np.isfinite(fill):
        _refuse_holes(is_fill & ~padding, values)
    return add_trailer(_encode_stream(values, mode, padding), encode_mask(values, padding))


def _refuse_holes(holes: Flags, values: Array) -> None:
    if holes.any():
        raise unsupported(
            f"lossy zfp cannot hold {describe_first(holes, values)}; "
            "use zfp-masked or reversible mode"
        )


def _encode_stream(values: Array, mode: Mode, holes: Flags) -> bytes:
    filled = fill_holes(values, holes)
    field = to_field(filled)
    parameters = mode.parameters(field.dtype, field.ndim)
    check_range(field, filled, mode, parameters)
    if not mode.write_header:
        stream = libzfp.compress(field, parameters)
    elif max(field.shape) <= longest_axis(field.ndim):
        stream = libzfp.compress_with_header(field, parameters)
    else:
        raise unsupported(f"a zfp header cannot state the shape {field.shape}; drop write_header")
    if mode.tolerance or (field.dtype.kind == "f" and not parameters.lossless):
        decoded = decode_stream(stream, mode, values.dtype, values.shape, ours=True)
        check_result(values, decoded, holes, mode.tolerance)
    return stream
