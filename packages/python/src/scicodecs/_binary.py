"""The fields that the frame, the mask and the trailer are made of."""

import google_crc32c
import numpy as np

from ._arrays import Array, DataType
from ._errors import corrupt

_LONGEST_VARINT = 7


def uint32(value: int) -> bytes:
    return value.to_bytes(4, "little")


def checksum(data: bytes) -> bytes:
    return uint32(google_crc32c.value(data))


def varint(value: int) -> bytes:
    encoded = bytearray()
    while value > 0x7F:
        encoded.append(value & 0x7F | 0x80)
        value >>= 7
    encoded.append(value)
    return bytes(encoded)


class Reader:
    """Reads fields in order, and never past the end."""

    def __init__(self, data: bytes, what: str) -> None:
        self._data = data
        self._what = what
        self._position = 0

    def take(self, count: int) -> bytes:
        start = self._position
        self._position += count
        if self._position > len(self._data):
            raise corrupt(f"{self._what} ends early, after {len(self._data)} bytes")
        return self._data[start : self._position]

    def byte(self) -> int:
        return self.take(1)[0]

    def varint(self) -> int:
        value = 0
        for place in range(_LONGEST_VARINT):
            byte = self.byte()
            value |= (byte & 0x7F) << (7 * place)
            if byte < 0x80:
                return value
        raise corrupt(f"{self._what} has a varint of over {_LONGEST_VARINT} bytes")

    def values(self, dtype: DataType, count: int) -> Array:
        stored = self.take(count * dtype.itemsize)
        return np.frombuffer(stored, dtype.newbyteorder("<")).astype(dtype)

    def finish(self) -> None:
        if left := len(self._data) - self._position:
            raise corrupt(f"{self._what} has {left} bytes left over")
