"""Files that past releases of the JavaScript wrote, each read as docs/python.md says."""

import h5py
import hdf5plugin  # noqa: F401  (registers its filters)
import imagecodecs.numcodecs
import numpy as np
import pytest
import zarr
import zfpy
from flacarray import FlacArray
from scicodecs import FlacArrayDataset, decode_frame
from support import FIXTURES, assert_same_bits

FROZEN = FIXTURES / "frozen"
FILES = sorted(path for path in FROZEN.glob("*/*") if path.suffix != ".npy")
assert FILES


def read_zarr(path):
    imagecodecs.numcodecs.register_codecs(verbose=False)
    node = zarr.open(path, mode="r")
    return node[...] if isinstance(node, zarr.Array) else FlacArray.read_zarr(node).to_array()


def read_hdf5(path):
    with h5py.File(path) as file:
        node = file["data"]
        if isinstance(node, h5py.Group):
            return FlacArray.read_hdf5(node).to_array()
        return (FlacArrayDataset(node) if "flac-array" in path.name else node)[...]


READERS = {
    ".zfp": lambda path: zfpy.decompress_numpy(path.read_bytes()),
    ".bin": lambda path: decode_frame(path.read_bytes()),
    ".zarr": read_zarr,
    ".h5": read_hdf5,
}


@pytest.mark.parametrize("path", FILES, ids=lambda path: str(path.relative_to(FROZEN)))
def test_keeps_its_values_bit_for_bit(path):
    assert_same_bits(READERS[path.suffix](path), np.load(path.with_suffix(".npy")))
