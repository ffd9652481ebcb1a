"""The bytes of the chunk frame (docs/chunk-frame.md)."""

import math
import os
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from .._arrays import Array, DataType, Shape, bits_of, little_endian
from .._binary import Reader, checksum, uint32, varint
from .._errors import corrupt, newer_format

DATA_TYPES = tuple(map(np.dtype, ("i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f4", "f8")))

_MAGIC = b"SCFA"
_VERSION = 1
_OPENING_LENGTH = 9
_SHARED_OFFSET = 1
_SHARED_GAIN = 2
_MOST_SAMPLES_PER_BYTE = 8192


@dataclass(frozen=True)
class Frame:
    dtype: DataType
    shape: Shape
    streams: list[bytes]
    # Floats only: each stream's offset, and each stream's gain.
    scales: tuple[Array, Array] | None
    mask: bytes


def pack_frame(frame: Frame) -> bytes:
    prefix = os.path.commonprefix([stream[:255] for stream in frame.streams]) or b""
    payload = b"".join(stream[len(prefix) :] for stream in frame.streams)
    flags = 0
    scales = b""
    for flag, column in zip((_SHARED_OFFSET, _SHARED_GAIN), frame.scales or (), strict=False):
        shared = np.unique(bits_of(column)).size == 1
        flags |= flag * shared
        scales += little_endian(column[:1] if shared else column)
    fields = b"".join(
        [
            bytes([DATA_TYPES.index(frame.dtype) + 1, flags, len(frame.shape)]),
            *map(varint, frame.shape),
            *(varint(len(stream) - len(prefix)) for stream in frame.streams),
            scales,
            bytes([len(prefix)]) + prefix,
            varint(len(frame.mask)) + frame.mask,
            checksum(payload),
        ]
    )
    header = _MAGIC + bytes([_VERSION]) + uint32(_OPENING_LENGTH + len(fields) + 4) + fields
    return header + checksum(header) + payload


def unpack_frame(data: bytes) -> Frame:
    fields, payload = _split(data)
    reader = Reader(fields, "the frame's header")
    code, flags, rank = reader.take(3)
    if not 1 <= code <= len(DATA_TYPES):
        raise corrupt(f"the frame has the unknown data type {code}")
    dtype = DATA_TYPES[code - 1]
    if flags > (_SHARED_OFFSET | _SHARED_GAIN if dtype.kind == "f" else 0) or rank == 0:
        raise corrupt(f"a frame of {dtype} cannot have flags {flags} and rank {rank}")
    shape = tuple(reader.varint() for _ in range(rank))
    count = math.prod(shape[:-1])
    lengths = [reader.varint() for _ in range(count)]
    scales = _read_scales(reader, dtype, flags, count) if dtype.kind == "f" else None
    prefix = reader.take(reader.byte())
    mask = reader.take(reader.varint())
    payload_checksum = reader.take(4)
    reader.finish()

    if sum(lengths) != len(payload):
        raise corrupt(f"the frame has {len(payload)} bytes of streams, not {sum(lengths)}")
    if checksum(payload) != payload_checksum:
        raise corrupt("the frame's streams fail their checksum")
    streams = [prefix + payload[a:b] for a, b in pairwise(accumulate(lengths, initial=0))]
    for index, stream in enumerate(streams):
        if len(stream) * _MOST_SAMPLES_PER_BYTE < shape[-1] or (stream and not shape[-1]):
            raise corrupt(f"stream {index} cannot hold {shape[-1]} samples in {len(stream)} bytes")
    return Frame(dtype, shape, streams, scales, mask)


def _split(data: bytes) -> tuple[bytes, bytes]:
    if not data.startswith(_MAGIC):
        raise corrupt(f"this is not a flac-array frame: it starts with {data[:4]!r}")
    length = int.from_bytes(data[5:_OPENING_LENGTH], "little")
    if not _OPENING_LENGTH + 4 <= length <= len(data):
        raise corrupt(f"the frame of {len(data)} bytes claims a header of {length}")
    if checksum(data[: length - 4]) != data[length - 4 : length]:
        raise corrupt("the frame's header fails its checksum")
    if data[4] != _VERSION:
        raise newer_format("the flac-array frame", data[4])
    return data[_OPENING_LENGTH : length - 4], data[length:]


def _read_scales(reader: Reader, dtype: DataType, flags: int, count: int) -> tuple[Array, Array]:
    offsets, gains = (
        np.broadcast_to(reader.values(dtype, min(count, 1) if flags & flag else count), count)
        for flag in (_SHARED_OFFSET, _SHARED_GAIN)
    )
    if not (np.isfinite(offsets).all() and np.isfinite(gains).all() and gains.all()):
        raise corrupt("the frame has an offset or a gain that is not finite, or a gain of zero")
    return offsets, gains
