"""The trailer that carries a mask after a zfp stream (docs/mask.md)."""

from .._binary import checksum, uint32
from .._errors import corrupt, newer_format

_MAGIC = b"SCMK"
_OPENING = _MAGIC + b"\x01"
_EMPTY_LENGTH = len(_OPENING) + 8


def add_trailer(stream: bytes, mask: bytes) -> bytes:
    chunk = stream + _OPENING + mask + uint32(_EMPTY_LENGTH + len(mask))
    return chunk + checksum(chunk)


def split_trailer(chunk: bytes) -> tuple[bytes, bytes] | None:
    """The stream and the mask, or None if the chunk does not end in a trailer."""
    length = int.from_bytes(chunk[-8:-4], "little")
    start = len(chunk) - length
    if length < _EMPTY_LENGTH or start < 0 or start % 8 or not chunk.startswith(_MAGIC, start):
        return None
    if checksum(chunk[:-4]) != chunk[-4:]:
        raise corrupt("the zfp chunk fails its checksum")
    if not chunk.startswith(_OPENING, start):
        raise newer_format("the zfp chunk's mask", chunk[start + len(_MAGIC)])
    return chunk[:start], chunk[start + len(_OPENING) : -8]


def before_broken_trailer(chunk: bytes) -> bytes | None:
    """What precedes the first bytes of a trailer, in a chunk that does not end in one."""
    start = chunk.rfind(_OPENING)
    return chunk[:start] if start > 0 and start % 8 == 0 else None
