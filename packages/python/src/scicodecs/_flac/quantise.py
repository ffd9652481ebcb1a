"""Floats to integers and back. flacarray's own conversion overflows in silence."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Array, Flags
from .._errors import unsupported
from .streams import sample_type


@dataclass(frozen=True)
class Quantised:
    integers: Array
    offsets: Array
    gains: Array


def restore(integers: Array, offsets: Array, gains: Array) -> Array:
    """The format's formula. Each NumPy operation rounds to the data type, as it demands."""
    with np.errstate(over="ignore", invalid="ignore"):
        rows: Array = offsets[:, None] + (1 / gains)[:, None] * integers.astype(gains.dtype)
    return rows


def quanta_for_precision(rows: Array, holes: Flags, precision: float) -> Array:
    values = np.where(holes, 0, rows).astype(np.float64)
    # Scaled by a power of two, so that the squares neither overflow nor vanish.
    _, exponents = np.frexp(np.abs(values).max(axis=1, initial=0))
    scaled = np.ldexp(values, -exponents[:, None])
    counted = ~holes | holes.all(axis=1, keepdims=True)
    with np.errstate(over="ignore"):
        deviations = np.ldexp(scaled.std(axis=1, where=counted), exponents)
        quanta: Array = deviations / np.float64(10) ** precision
    return quanta


def quantise(rows: Array, holes: Flags, quanta: Array, *, exact_constants: bool) -> Quantised:
    """Every value but the holes comes back within half a quantum and the type's own rounding."""
    filled = _hold_last_value(rows, holes)
    lowest, highest = (ends.astype(np.float64) for ends in (filled.min(1), filled.max(1)))
    with np.errstate(all="ignore"):
        gains = (1 / quanta).astype(rows.dtype)
        steps = (1 / gains).astype(np.float64)
        # Far from zero, an offset that follows the data would move values at each rewrite.
        near_zero = np.maximum(-lowest, highest) / steps < 2.0 ** (np.finfo(rows.dtype).nmant - 2)
        # Counting from the lowest value spares the high channel its sign. From zero, the rounding
        # is least. From the middle, the widest range fits.
        origins = [
            np.where(near_zero, np.floor(lowest / steps), 0),
            np.zeros_like(steps),
            np.rint((lowest / 2 + highest / 2) / steps),
        ]
        candidates = [(origin * steps).astype(rows.dtype) for origin in origins]

    result = Quantised(np.zeros(rows.shape, sample_type(rows.dtype)), filled[:, 0].copy(), gains)
    constant = lowest == highest
    pending = np.flatnonzero(~(constant & exact_constants))
    for offsets in candidates:
        integers, sound = _try(filled[pending], offsets[pending], gains[pending], quanta[pending])
        result.integers[pending[sound]] = integers[sound]
        result.offsets[pending[sound]] = offsets[pending[sound]]
        pending = pending[~sound]
    # A constant stream that is left is its offset, exactly, whatever the gain.
    gains[constant & ~result.integers.any(axis=1) & ~_usable(gains)] = 1
    for index in pending[~constant[pending]]:
        raise unsupported(
            f"stream {index} runs from {lowest[index]} to {highest[index]}, which {rows.dtype} "
            f"cannot hold in steps of {quanta[index]}; use coarser steps"
            + " or float64"
            * (rows.itemsize == 4)
        )
    return result


def _usable(gains: Array) -> Flags:
    with np.errstate(over="ignore", divide="ignore"):
        usable: Flags = np.isfinite(gains) & np.isfinite(1 / gains)
    return usable


def _try(rows: Array, offsets: Array, gains: Array, quanta: Array) -> tuple[Array, Flags]:
    """The integers for these offsets, and which rows they restore well enough."""
    with np.errstate(all="ignore"):
        wide = rows.astype(np.float64)
        counts = np.rint((wide - offsets[:, None]) / (1 / gains)[:, None])
        fits = np.abs(counts) < 2.0 ** (8 * rows.itemsize - 1)
        integers = np.where(fits, counts, 0).astype(sample_type(rows.dtype))
        errors = np.abs(restore(integers, offsets, gains) - wide)
        allowed = quanta[:, None] / 2 + np.abs(wide) * (2 * np.finfo(rows.dtype).eps)
    return integers, (fits & (errors <= allowed)).all(axis=1) & _usable(gains)


def _hold_last_value(rows: Array, holes: Flags) -> Array:
    """Repeats the value before each hole, or the row's first. A row of holes becomes zeros."""
    if not holes.any():
        return rows
    first = np.argmax(~holes, axis=1, keepdims=True)
    sources = np.maximum.accumulate(np.where(holes, first, np.arange(rows.shape[1])), axis=1)
    return np.take_along_axis(np.where(holes, 0, rows), sources, axis=1)
