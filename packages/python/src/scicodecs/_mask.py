"""The missing-value mask of docs/mask.md."""

import math

import numpy as np

from ._arrays import Array, Flags, bits_of, little_endian
from ._binary import Reader, varint
from ._errors import corrupt

_BITMAP = 0
_RUNS = 1


def find_holes(values: Array, fill_value: object) -> Flags:
    holes: Flags = ~np.isfinite(values)
    if fill_value is not None:
        holes |= values == np.asarray(fill_value).astype(values.dtype)
    return holes


def encode_mask(values: Array, holes: Flags) -> bytes:
    """The mask, or no bytes if there are no holes."""
    if not holes.any():
        return b""
    held = values[holes]
    bits = bits_of(held)
    starts = np.flatnonzero(np.r_[True, bits[1:] != bits[:-1]])
    repeats = np.diff(starts, append=held.size)
    return _encode_positions(holes) + b"".join(
        varint(count) + little_endian(held[start : start + 1])
        for start, count in zip(starts.tolist(), repeats.tolist(), strict=True)
    )


def apply_mask(mask: bytes, values: Array) -> None:
    """Writes the mask's values over the holes of a C-ordered array."""
    if not mask:
        return
    reader = Reader(mask, "the mask")
    holes = np.flatnonzero(_read_positions(reader, values.size))
    flat = values.reshape(-1)
    done = 0
    while done < holes.size:
        repeats = reader.varint()
        if not 0 < repeats <= holes.size - done:
            raise corrupt(f"the mask gives a value to {repeats} of {holes.size - done} holes left")
        flat[holes[done : done + repeats]] = reader.values(values.dtype, 1)
        done += repeats
    reader.finish()


def _encode_positions(holes: Flags) -> bytes:
    flat = holes.reshape(-1)
    bitmap = bytes([_BITMAP]) + np.packbits(flat, bitorder="little").tobytes()
    lags = [0, *(math.prod(holes.shape[axis:]) for axis in range(1, holes.ndim))]
    lag, runs = min(((lag, _runs(flat, lag)) for lag in lags), key=lambda found: found[1].size)
    if runs.size >= len(bitmap):
        return bitmap
    return min(bitmap, bytes([_RUNS]) + b"".join(map(varint, [lag, *runs.tolist()])), key=len)


def _runs(holes: Flags, lag: int) -> Array:
    changes = holes.copy()
    if lag:
        changes[lag:] ^= holes[:-lag]
    edges = np.flatnonzero(np.diff(changes, prepend=False))
    return np.diff(edges, prepend=0, append=holes.size)


def _read_positions(reader: Reader, count: int) -> Array:
    method = reader.byte()
    if method == _BITMAP:
        bitmap = np.frombuffer(reader.take(-(-count // 8)), np.uint8)
        return np.unpackbits(bitmap, count=count, bitorder="little")
    if method != _RUNS:
        raise corrupt(f"the mask has the unknown method {method}")

    lag = reader.varint()
    runs = []
    total = 0
    while total < count:
        runs.append(reader.varint())
        total += runs[-1]
    if total > count:
        raise corrupt(f"the mask's runs cover {total} values of {count}")
    changes = np.repeat(np.arange(len(runs)) % 2 == 1, runs)
    if not 0 < lag < count:
        return changes
    rows = np.pad(changes, (0, -count % lag)).reshape(-1, lag)
    return np.logical_xor.accumulate(rows).reshape(-1)[:count]
