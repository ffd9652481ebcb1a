"""Reads a chunk of `zfp` or `zfp-masked` (docs/zfp-zarr.md)."""

import math

from .._arrays import Array, DataType, Shape
from .._errors import CodecError, corrupt, unsupported
from .._mask import apply_mask
from .fields import field_type, from_field
from .header import drop_bits, parse_header
from .libzfp import block_count, decompress, has_spare_word, padded_length
from .mode import Mode, Parameters
from .trailer import before_broken_trailer, split_trailer


def decode_chunk(chunk: bytes, mode: Mode, dtype: DataType, shape: Shape, *, masked: bool) -> Array:
    if len(shape) > 4:
        raise unsupported(f"zfp takes 4 axes, not {len(shape)}")
    dtype = dtype.newbyteorder("=")
    extents = shape or (1,)
    parts = split_trailer(chunk)
    if parts is None and (masked or _has_broken_trailer(chunk, mode, dtype, extents)):
        raise corrupt("the zfp chunk's trailer is missing or damaged")
    stream, mask = parts or (chunk, b"")
    values = decode_stream(stream, mode, dtype, extents, ours=parts is not None)
    coded = field_type(dtype)
    if masked and has_spare_word(stream, mode.parameters(coded, len(extents)), coded, extents):
        raise corrupt("the zfp stream goes on; it was written with another mode, type or shape")
    apply_mask(mask, values)
    return values.reshape(shape)


def decode_stream(stream: bytes, mode: Mode, dtype: DataType, shape: Shape, *, ours: bool) -> Array:
    """A stream is `ours` if we just wrote it or it has a trailer, so zarrs did not write it."""
    coded = field_type(dtype)
    coded_shape = shape
    header = parse_header(stream)
    if header and header.dtype == coded and math.prod(header.shape) == math.prod(shape):
        if header.shape not in (shape, (math.prod(shape),)):
            raise corrupt(f"the zfp header has shape {header.shape}, and the chunk {shape}")
        stream, coded_shape = drop_bits(stream, header.bits), header.shape
        parameters = header.parameters
    elif mode.write_header:
        raise corrupt(f"the chunk does not start with a zfp header for {shape} values of {coded}")
    elif mode.rate and not ours:
        parameters = _rate_rule(stream, mode, coded, shape)
    else:
        parameters = mode.parameters(coded, len(shape))
    field = decompress(stream, parameters, coded, coded_shape)
    return from_field(field.reshape(shape), dtype)


def _rate_rule(stream: bytes, mode: Mode, dtype: DataType, shape: Shape) -> Parameters:
    """Tells libzfp's reading of a rate from that of zarrs, for which every block is 3-D."""
    of_libzfp, of_zarrs = mode.parameters(dtype, len(shape)), mode.parameters(dtype, 3)
    if of_libzfp == of_zarrs:
        return of_libzfp

    def bits(parameters: Parameters) -> int:
        return block_count(shape) * parameters.maxbits

    def fits(parameters: Parameters) -> bool:
        return padded_length(bits(parameters), 1) <= len(stream) <= padded_length(bits(parameters))

    if fits(of_libzfp) and not (fits(of_zarrs) and any(drop_bits(stream, bits(of_libzfp)))):
        return of_libzfp
    if fits(of_zarrs):
        return of_zarrs
    raise corrupt(
        f"a zfp chunk of shape {shape} at rate {mode.rate} has {padded_length(bits(of_libzfp))} "
        f"or {padded_length(bits(of_zarrs))} bytes, not {len(stream)}"
    )


def _has_broken_trailer(chunk: bytes, mode: Mode, dtype: DataType, shape: Shape) -> bool:
    stream = before_broken_trailer(chunk)
    if stream is None:
        return False
    try:
        decode_stream(stream, mode, dtype, shape, ours=False)
    except CodecError:
        # The stream goes on, so these bytes of it only happen to spell the magic.
        return False
    return True
