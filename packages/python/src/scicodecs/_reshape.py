"""The codecs that bring a chunk of five or more axes within zfp's four."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from zarr.abc.codec import ArrayArrayCodec
from zarr.core.array_spec import ArraySpec
from zarr.core.buffer import NDBuffer

from ._arrays import Shape
from ._errors import CodecError, invalid
from ._named_codec import NamedCodec

_Entry = int | list[int]


class _ShapeCodec(NamedCodec, ArrayArrayCodec):
    is_fixed_size = True

    @abstractmethod
    def _encoded_shape(self, shape: Shape) -> Shape: ...

    def resolve_metadata(self, chunk_spec: ArraySpec) -> ArraySpec:
        return replace(chunk_spec, shape=self._encoded_shape(chunk_spec.shape))

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        return input_byte_length

    def _encode_sync(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> NDBuffer:
        return chunk_data.reshape(self._encoded_shape(chunk_spec.shape))

    def _decode_sync(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> NDBuffer:
        self._encoded_shape(chunk_spec.shape)
        return chunk_data.reshape(chunk_spec.shape)

    async def _encode_single(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> NDBuffer:
        return self._encode_sync(chunk_data, chunk_spec)

    async def _decode_single(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> NDBuffer:
        return self._decode_sync(chunk_data, chunk_spec)


class SqueezeCodec(_ShapeCodec):
    """The `zarrs.squeeze` codec, which drops a chunk's axes of length 1."""

    def __init__(self) -> None:
        self._configure("zarrs.squeeze", {})

    def _encoded_shape(self, shape: Shape) -> Shape:
        return tuple(extent for extent in shape if extent != 1) or (1,)


class ReshapeCodec(_ShapeCodec):
    """The `reshape` codec. Each entry of `shape` is an extent, a list of axes to merge, or -1."""

    def __init__(self, *, shape: Sequence[int | Sequence[int]]) -> None:
        self._configure("reshape", {"shape": shape})
        self._check_readable()

    def _check_readable(self) -> None:
        self._entries()

    def resolve_metadata(self, chunk_spec: ArraySpec) -> ArraySpec:
        try:
            return super().resolve_metadata(chunk_spec)
        except CodecError:
            # On opening, zarr-python asks about the whole array, which extents meant for a chunk
            # do not fit. A chunk that does not fit is refused when it is encoded or decoded.
            return replace(chunk_spec, shape=(1,) * len(self._entries()))

    def _entries(self) -> list[_Entry]:
        entries = self.configuration.get("shape")
        if not isinstance(entries, list) or not all(map(_is_entry, entries)):
            raise invalid(f"shape takes extents, lists of axes and -1, not {entries!r}")
        axes = [axis for entry in entries if isinstance(entry, list) for axis in entry]
        if entries.count(-1) > 1 or axes != sorted(set(axes)):
            raise invalid(f"shape takes -1 once at most, and axes in rising order, not {entries}")
        return entries

    def _encoded_shape(self, shape: Shape) -> Shape:
        entries = self._entries()
        misfit = invalid(f"reshape's shape {entries} does not fit a chunk of shape {shape}")
        merges = [(at, axes) for at, axes in enumerate(entries) if isinstance(axes, list) and axes]
        if any(axes[-1] >= len(shape) for _, axes in merges):
            raise misfit
        extents = [e if isinstance(e, int) else math.prod(shape[a] for a in e) for e in entries]
        if -1 in extents:
            extents[extents.index(-1)] = math.prod(shape) // max(-math.prod(extents), 1)
        if math.prod(extents) != math.prod(shape) or any(
            math.prod(extents[:at]) != math.prod(shape[: axes[0]])
            or math.prod(extents[at + 1 :]) != math.prod(shape[axes[-1] + 1 :])
            for at, axes in merges
        ):
            raise misfit
        return tuple(extents)


def _is_entry(entry: object) -> bool:
    if isinstance(entry, list):
        return all(type(axis) is int and axis >= 0 for axis in entry)
    return type(entry) is int and (entry > 0 or entry == -1)
