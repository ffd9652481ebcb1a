"""Reads HDF5 datasets that use the flac-array filter (docs/hdf5.md), without an HDF5 plugin."""

import itertools
import operator
import zlib
from collections.abc import Iterator
from types import EllipsisType
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from ._arrays import Array, DataType, Shape
from ._errors import CodecError, corrupt, newer_format, unsupported
from ._flac.chunk import decode_chunk

if TYPE_CHECKING:
    import h5py

_FLAC_ARRAY = 47011
_DEFLATE = 1
_FLETCHER32 = 3

_Index = SupportsIndex | slice | EllipsisType


class FlacArrayDataset:
    """An h5py dataset that uses the flac-array filter, indexed by integers, slices and `...`.

    A read decodes only the chunks that it touches. `dask.array.from_array` accepts it.
    """

    def __init__(self, dataset: "h5py.Dataset") -> None:
        creation = dataset.id.get_create_plist()
        filters = [creation.get_filter(index) for index in range(creation.get_nfilters())]
        self._filters: list[int] = [entry[0] for entry in filters]
        if self._filters[:1] != [_FLAC_ARRAY] or set(self._filters[1:]) - {_DEFLATE, _FLETCHER32}:
            raise unsupported(
                f"dataset {dataset.name} has the filters {self._filters}; this reader takes "
                f"flac-array ({_FLAC_ARRAY}), followed at most by gzip and Fletcher-32"
            )
        for version in filters[0][2][:1]:
            if version > 1:
                raise newer_format(f"the filter of dataset {dataset.name}", version)
        self._dataset = dataset
        self.shape: Shape = dataset.shape
        self.chunks: Shape = dataset.chunks
        self.dtype: DataType = dataset.dtype
        self.ndim = len(self.shape)

    def __len__(self) -> int:
        return self.shape[0]

    def __array__(self, dtype: DataType | None = None, copy: bool | None = None) -> Array:
        if copy is False:
            raise ValueError("a compressed dataset cannot be read without a copy")
        return np.asarray(self[...], dtype)

    def __getitem__(self, selection: _Index | tuple[_Index, ...]) -> Any:
        picks = _resolve(selection if isinstance(selection, tuple) else (selection,), self.shape)
        ranges = [range(p, p + 1) if isinstance(p, int) else p for p in picks]
        result = np.empty([len(positions) for positions in ranges], self.dtype)
        for parts in itertools.product(*map(_by_chunk, ranges, self.chunks)):
            origin, sources, targets = zip(*parts, strict=True)
            try:
                result[targets] = self._read_chunk(origin)[sources]
            except CodecError as error:
                where = f"dataset {self._dataset.name}, chunk at {list(origin)}"
                raise CodecError(error.code, f"{where}: {error}") from error
        return result[tuple(0 if isinstance(pick, int) else slice(None) for pick in picks)]

    def _read_chunk(self, origin: Shape) -> Array:
        if self._dataset.id.get_chunk_info_by_coord(origin).byte_offset is None:
            return np.full(self.chunks, self._dataset.fillvalue, self.dtype)
        skipped, chunk = self._dataset.id.read_direct_chunk(origin)
        applied = [id for place, id in enumerate(self._filters) if not skipped >> place & 1]
        if _FLAC_ARRAY not in applied:
            # The writer skipped our filter here, so HDF5 can read this chunk by itself.
            return np.asarray(self._dataset[self._box(origin)])
        # The frame's own checksums stand in for Fletcher-32.
        for id in reversed(applied[1:]):
            chunk = chunk[:-4] if id == _FLETCHER32 else _inflate(chunk)
        return decode_chunk(chunk, self.dtype, self.chunks)

    def _box(self, origin: Shape) -> tuple[slice, ...]:
        return tuple(slice(at, at + extent) for at, extent in zip(origin, self.chunks, strict=True))


def _inflate(chunk: bytes) -> bytes:
    try:
        return zlib.decompress(chunk)
    except zlib.error as error:
        raise corrupt(f"its gzip layer is damaged: {error}") from error


def _resolve(selection: tuple[_Index, ...], shape: Shape) -> list[int | range]:
    given = [index for index in selection if not isinstance(index, EllipsisType)]
    if len(given) > len(shape) or len(selection) > len(given) + 1:
        raise IndexError(f"too many indices for shape {shape}")
    gap = next((at for at, index in enumerate(selection) if index is ...), len(given))
    given[gap:gap] = [slice(None)] * (len(shape) - len(given))
    if any(isinstance(index, bool) for index in given):
        raise TypeError("a dataset takes integers, slices and ..., not booleans")
    return [
        range(extent)[index] if isinstance(index, slice) else range(extent)[operator.index(index)]
        for index, extent in zip(given, shape, strict=True)
    ]


def _by_chunk(positions: range, extent: int) -> Iterator[tuple[int, slice, slice]]:
    """Each chunk's origin on one axis, the positions within it, and where they go."""
    done = 0
    while done < len(positions):
        start = positions[done] % extent
        within = range(start, extent if positions.step > 0 else -1, positions.step)
        within = within[: len(positions) - done]
        source = slice(start, within.stop if within.stop >= 0 else None, within.step)
        yield positions[done] - start, source, slice(done, done + len(within))
        done += len(within)
