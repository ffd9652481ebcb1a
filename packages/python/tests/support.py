import os
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
import zarr
from scicodecs import CodecError

FIXTURES = Path(__file__).parents[3] / "fixtures"
INTEGERS = ["int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"]
SENTINEL = 9.96921e36


def corpus(*parts):
    if not os.environ.get("SCICODECS_CORPUS"):
        pytest.skip("SCICODECS_CORPUS is not set")
    return Path(os.environ["SCICODECS_CORPUS"], *parts)


def wave(shape, dtype="float32"):
    count = int(np.prod(shape))
    noise = np.random.default_rng(count).normal(0, 0.3, count)
    return (60 + 40 * np.sin(np.arange(count) / 9) + noise).astype(dtype).reshape(shape)


def stored(values, codec, chunks=None, **options):
    """Writes the values. Returns the array opened anew from its metadata, and its store."""
    store = {}
    zarr.create_array(
        store,
        shape=values.shape,
        dtype=values.dtype,
        chunks=chunks or values.shape,
        serializer=codec,
        **{"compressors": None, **options},
    )[...] = values
    return zarr.open_array(store), store


def round_trip(values, codec, chunks=None, **options):
    return stored(values, codec, chunks, **options)[0][...]


class OneChunk:
    """An array of one chunk, whose bytes a test can swap."""

    def __init__(self, values, codec, **options):
        self._array, self._store = stored(values, codec, **options)
        (self._key,) = self._store.keys() - {"zarr.json"}
        self.bytes = self._store[self._key].to_bytes()

    def read(self, chunk):
        self._store[self._key] = type(self._store[self._key]).from_bytes(bytes(chunk))
        return self._array[...]


@contextmanager
def refused(code, words=None):
    with pytest.raises(CodecError, match=words) as failure:
        yield
    assert failure.value.code == code


def assert_same_bits(actual, expected):
    assert (actual.dtype, actual.shape) == (expected.dtype, expected.shape)
    assert actual.tobytes() == expected.tobytes()


def assert_within(actual, expected, bound):
    np.testing.assert_allclose(actual.astype("f8"), expected.astype("f8"), rtol=0, atol=bound)


def with_holes(values, fill):
    holes = np.array([np.nan, np.inf, -np.inf, fill, -np.nan, fill], values.dtype)
    values = values.copy()
    values.flat[[0, 5, 6, 17, 18, values.size - 1]] = holes
    return values
