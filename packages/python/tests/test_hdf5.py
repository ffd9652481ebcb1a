import zlib

import h5py
import numpy as np
import pytest
from scicodecs import FlacArrayCodec, FlacArrayDataset
from support import OneChunk, assert_same_bits, refused, wave

VALUES = wave((7, 25), "int32")
VALUES[3:6, 10:20] = -5


def create(file, *, version=1, dtype="<i4", gzip=False):
    """Chunks of 3 by 10: one is never written, and one skips the filters."""
    creation = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    creation.set_chunk((3, 10))
    creation.set_filter(47011, h5py.h5z.FLAG_OPTIONAL, (version, 5, 0, 0, 0))
    if gzip:
        creation.set_deflate(1)
    dataset = file.create_dataset("x", VALUES.shape, dtype, dcpl=creation, fillvalue=-5)
    padded = np.pad(VALUES, [(0, 2), (0, 5)])
    for row, column in np.ndindex(3, 3):
        origin = (3 * row, 10 * column)
        chunk = padded[origin[0] :, origin[1] :][:3, :10]
        if origin == (6, 20):
            dataset.id.write_direct_chunk(origin, chunk.astype(dtype).tobytes(), filter_mask=3)
        elif origin != (3, 10):
            frame = OneChunk(chunk, FlacArrayCodec()).bytes
            dataset.id.write_direct_chunk(origin, zlib.compress(frame) if gzip else frame)
    return dataset


@pytest.fixture
def file(tmp_path):
    with h5py.File(tmp_path / "x.h5", "w") as file:
        yield file


@pytest.mark.parametrize("options", [{}, {"gzip": True}, {"dtype": ">i4"}])
def test_indexes_like_numpy(file, options):
    dataset = FlacArrayDataset(create(file, **options))
    expected = VALUES.astype(dataset.dtype)
    assert_same_bits(np.asarray(dataset), expected)
    s = np.s_
    for selection in [(), -1, s[2, 11], s[..., 3], s[1:6:2, 8:], s[::-1, 22:1:-7], s[4:4], s[:99]]:
        assert_same_bits(dataset[selection], expected[selection])
    for selection in [7, s[0, 0, 0], s[..., ...]]:
        with pytest.raises(IndexError):
            dataset[selection]


def test_damage_names_its_chunk_and_spares_the_others(file):
    stored = create(file)
    stored.id.write_direct_chunk((3, 0), stored.id.read_direct_chunk((3, 0))[1][:-1])
    dataset = FlacArrayDataset(stored)
    assert_same_bits(dataset[:3], VALUES[:3])
    with refused("corrupt_data", r"/x, chunk at \[3, 0\]"):
        dataset[...]


def test_refuses_other_filters_and_newer_formats(file):
    with refused("unsupported_data", "47011"):
        FlacArrayDataset(file.create_dataset("plain", data=VALUES, compression="gzip"))
    with refused("unsupported_version", '"2"'):
        FlacArrayDataset(create(file, version=2))
