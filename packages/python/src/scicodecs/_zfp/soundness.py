"""Refuses what libzfp would get wrong in silence."""

import numpy as np

from .._arrays import Array, DataType, Flags, bits_of, describe_first
from .._errors import invalid, unsupported
from .blocks import across_block
from .mode import HEADER_MAX_BITS, Mode, Parameters, least_block_bits, rate_bits


def check_mode(mode: Mode, dtype: DataType, rank: int, *, masked: bool) -> None:
    """`dtype` is the type that zfp codes."""
    if mode.name == "fixed_accuracy" and dtype.kind != "f" and not masked:
        raise invalid("zfp applies no tolerance to integers; use reversible mode or zfp-masked")
    parameters = mode.parameters(dtype, rank)
    key, bits = ("rate", rate_bits(mode.rate, rank)) if mode.rate else ("maxbits", parameters[1])
    least = least_block_bits(dtype, parameters.reversible)
    if not least <= bits <= HEADER_MAX_BITS:
        raise invalid(
            f"{key} gives {bits} bits to a {rank}-D block of {dtype}, "
            f"which needs from {least} to {HEADER_MAX_BITS}"
        )


def check_range(field: Array, values: Array, mode: Mode, parameters: Parameters) -> None:
    """Before coding. `values` are the caller's, and `field` is what zfp gets."""
    headroom = 8 * field.itemsize - 2
    if parameters.reversible:
        # libzfp's encoder leaves such a block unpadded, and its decoder skips the padding.
        if parameters.minbits > 1 and field.dtype.kind == "f":
            empty = across_block(np.maximum, bits_of(field)) == 0
            if empty.any():
                raise unsupported(
                    f"{describe_first(empty, values)} is in a block of zeros, which libzfp "
                    "miscodes in reversible mode with minbits above 1; set minbits to 1"
                )
    elif field.dtype.kind != "f":
        too_wide = (field < -(2**headroom)) | (field >= 2**headroom)
        if too_wide.any():
            raise unsupported(
                f"{describe_first(too_wide, values)} overflows lossy zfp, which takes integers "
                f"within 2^{headroom} of zero; use reversible mode"
            )
    elif not mode.tolerance:
        # libzfp scales a block up to integers, and for these the factor overflows.
        smallest = 2.0 ** (headroom - np.finfo(field.dtype).maxexp)
        sizes = np.abs(field)
        tiny = (sizes > 0) & (sizes < smallest)
        if tiny.any():
            tiny &= across_block(np.maximum, sizes) < smallest
        if tiny.any():
            raise unsupported(
                f"{describe_first(tiny, values)} is in a block too close to zero for lossy zfp; "
                "scale the data, or use a tolerance or reversible mode"
            )


def check_result(values: Array, decoded: Array, holes: Flags, tolerance: float) -> None:
    with np.errstate(over="ignore", invalid="ignore"):
        wrong = ~np.isfinite(decoded)
        if tolerance:
            wrong |= _distance(decoded, values) > tolerance
    wrong &= ~holes
    if wrong.any():
        promise = f"keep the tolerance {tolerance}" if tolerance else "stay finite"
        raise unsupported(
            f"zfp cannot {promise} for {describe_first(wrong, values)}, which would come back as "
            f"{decoded[wrong][0]!s}; use {'a wider tolerance or ' * bool(tolerance)}reversible mode"
        )


def _distance(a: Array, b: Array) -> Array:
    if a.dtype.kind == "f":
        return np.asarray(np.abs(np.subtract(a, b, dtype=np.float64)))
    return bits_of(np.maximum(a, b) - np.minimum(a, b))
