"""Checks a FLAC stream (RFC 9639) before flacarray sees it.

flacarray crashes on the wrong number of channels, returns uninitialised memory for samples that
are missing, and passes over frames that fail their checksum.
"""

from .._errors import corrupt

_OPENING = 42
_LONGEST_FRAME_HEADER = 16
_CHANNEL_CODES = {1: (0,), 2: (1, 8, 9, 10)}


def check_stream(stream: bytes, index: int, channels: int, samples: int) -> None:
    if len(stream) < _OPENING or not stream.startswith(b"fLaC") or stream[4] & 0x7F:
        raise corrupt(f"stream {index} is not FLAC")
    layout = int.from_bytes(stream[20:22], "big")
    found = ((layout >> 9 & 7) + 1, (layout >> 4 & 31) + 1)
    if found != (channels, 32):
        raise corrupt(
            f"stream {index} has {found[0]} channels of {found[1]} bits, not {channels} of 32"
        )
    frames = stream[_first_frame(stream) :]
    if not _passes_crc16(frames):
        raise corrupt(f"stream {index} fails its checksum")
    if not _ends_at(frames, int.from_bytes(stream[10:12], "big"), channels, samples):
        raise corrupt(f"stream {index} does not hold {samples} samples")


def _first_frame(stream: bytes) -> int:
    position = 4
    while position < len(stream):
        is_last = stream[position] & 0x80
        position += 4 + int.from_bytes(stream[position + 1 : position + 4], "big")
        if is_last:
            break
    return position


def _passes_crc16(frames: bytes) -> bool:
    """Whole frames, end to end, are a multiple of the polynomial (x + 1)(x^15 + x + 1)."""
    rest = int.from_bytes(frames, "big")
    if rest.bit_count() % 2:
        return False
    while rest >> 15:
        # x^15 = x + 1, and squaring both sides gives x^(15 n) = x^n + 1 for n a power of two.
        n = 1 << (((rest.bit_length() - 1) // 15).bit_length() - 1)
        high = rest >> (15 * n)
        rest ^= high << (15 * n) ^ high << n ^ high
    return rest == 0


def _ends_at(frames: bytes, block_size: int, channels: int, samples: int) -> bool:
    """Searches backwards for the last frame, past data that only looks like a frame's header."""
    sync = frames[:2]
    position = len(frames)
    while sync in (b"\xff\xf8", b"\xff\xf9") and (position := frames.rfind(sync, 0, position)) >= 0:
        header = frames[position : position + _LONGEST_FRAME_HEADER]
        end = _end_sample(header.ljust(_LONGEST_FRAME_HEADER, b"\0"), block_size, channels)
        if end == samples or (end is not None and _passes_crc16(frames[position:])):
            return end == samples
    return False


def _end_sample(header: bytes, block_size: int, channels: int) -> int | None:
    """The number of samples up to this frame's end, or None if this is no header of ours."""
    size_code, rate_code = divmod(header[2], 16)
    if header[3] >> 4 not in _CHANNEL_CODES[channels] or header[3] & 15 not in (0, 14):
        return None
    leading_ones = 8 - (header[4] ^ 0xFF).bit_length()
    if size_code == 0 or leading_ones in (1, 8):
        return None
    number = header[4] & (0x7F >> leading_ones)
    position = 4 + max(leading_ones, 1)
    for byte in header[5:position]:
        number = number << 6 | byte & 0x3F

    if size_code in (6, 7):
        size = int.from_bytes(header[position : position + size_code - 5], "big") + 1
        position += size_code - 5
    else:
        size = 192 if size_code == 1 else (144 if size_code < 6 else 1) << size_code
    position += {12: 1, 13: 2, 14: 2}.get(rate_code, 0)
    if _crc8(header[:position]) != header[position]:
        return None
    counts_samples = header[1] & 1
    return (number if counts_samples else number * block_size) + size


def _crc8(data: bytes) -> int:
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc << 1 ^ (0x107 if crc & 0x80 else 0)
    return crc
