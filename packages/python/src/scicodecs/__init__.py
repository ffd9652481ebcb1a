"""The zfp, zfp-masked and flac-array codecs for zarr-python 3.

Installing the package is enough for reading: zarr-python finds the codecs by their entry points.
"""

from ._codecs import FlacArrayCodec, ZfpCodec, ZfpMaskedCodec
from ._errors import CodecError
from ._flac.chunk import decode_frame
from ._hdf5 import FlacArrayDataset
from ._reshape import ReshapeCodec, SqueezeCodec

__all__ = [
    "CodecError",
    "FlacArrayCodec",
    "FlacArrayDataset",
    "ReshapeCodec",
    "SqueezeCodec",
    "ZfpCodec",
    "ZfpMaskedCodec",
    "decode_frame",
]
