"""Whole-array operations on zfp's blocks of four values a side."""

import numpy as np

from .._arrays import Array, Flags


def across_block(operation: np.ufunc, values: Array) -> Array:
    """Reduces each block, and gives the result to each of its values."""
    reduced = values
    for axis, extent in enumerate(values.shape):
        reduced = operation.reduceat(reduced, np.arange(0, extent, 4), axis=axis)
    return reduced[np.ix_(*(np.arange(extent) // 4 for extent in values.shape))]


def fill_holes(values: Array, holes: Flags) -> Array:
    """Gives each hole the mean of the other values in its block, which costs few bits."""
    if not holes.any():
        return values
    counts = np.maximum(across_block(np.add, (~holes).astype(np.float64)), 1)
    with np.errstate(over="ignore", invalid="ignore"):
        means = across_block(np.add, np.where(holes, 0, values) / counts)
        return np.where(holes, means.astype(values.dtype), values)


def edge_padding(is_fill: Flags) -> Flags:
    """All that lies outside the smallest box at the origin that holds every other value."""
    padding = np.ones_like(is_fill)
    if not is_fill.all():
        axes = range(is_fill.ndim)
        used = (~is_fill.all(axis=tuple(a for a in axes if a != axis)) for axis in axes)
        padding[tuple(slice(np.flatnonzero(flags)[-1] + 1) for flags in used)] = False
    return padding
