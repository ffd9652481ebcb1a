"""The frame and the mask, against the examples and the rules of their specifications."""

from dataclasses import replace

import numpy as np
import pytest
from scicodecs import FlacArrayCodec, ZfpMaskedCodec
from scicodecs._binary import checksum
from scicodecs._flac.frame import Frame, pack_frame, unpack_frame
from scicodecs._flac.streams import compress_rows
from scicodecs._mask import apply_mask, encode_mask
from support import OneChunk, assert_same_bits, refused, wave, with_holes

EXAMPLE_FRAME = bytes.fromhex(
    "53434641 01 2b000000 09 02 02 02ac02 0201 0000803f 000000c0 0000c842 04 664c6143 00"
    "b73f4b36 c9b95ec4 616263"
)


def test_the_example_frame():
    scales = (np.float32([1, -2]), np.float32([100, 100]))
    frame = Frame(np.dtype("f4"), (2, 300), [b"fLaCab", b"fLaCc"], scales, b"")
    assert pack_frame(frame) == EXAMPLE_FRAME
    read = unpack_frame(EXAMPLE_FRAME)
    assert replace(read, scales=None) == replace(frame, scales=None)
    np.testing.assert_array_equal(read.scales, scales)


def test_the_example_mask():
    values = np.float32([1, np.nan, np.nan, 2])
    assert encode_mask(values, np.isnan(values)).hex() == "0006020000c07f"


def test_a_land_mask_is_stored_once():
    land = np.random.default_rng(6).random((20, 30)) < 0.1
    values = np.where(land, np.nan, np.ones((50, 1, 1)))
    mask = encode_mask(values, np.isnan(values))
    assert len(mask) < 150
    back = np.ones_like(values)
    apply_mask(mask, back)
    assert_same_bits(back, values)


@pytest.mark.parametrize(
    "mask", ["02", "00", "0006 0307", "0006 0007", "0006 0107", "0006 0207 00", "0100 0302 0107"]
)
def test_a_bad_mask_is_corrupt(mask):
    with refused("corrupt_data", "mask"):
        apply_mask(bytes.fromhex(mask), np.zeros(4, "u1"))


def test_a_frame_notices_every_cut_and_changed_byte():
    chunk = OneChunk(with_holes(wave((2, 20)), 0), FlacArrayCodec(quanta=0.1))
    for at in range(len(chunk.bytes)):
        changed = bytearray(chunk.bytes)
        changed[at] ^= 0x02
        for damaged in (changed, chunk.bytes[:at]):
            with refused("corrupt_data"):
                chunk.read(damaged)


def test_a_newer_frame_or_trailer_is_refused_by_name():
    header = EXAMPLE_FRAME[:4] + b"\x02" + EXAMPLE_FRAME[5:39]
    with refused("unsupported_version", '"2"'):
        unpack_frame(header + checksum(header))
    chunk = OneChunk(wave((4,)), ZfpMaskedCodec())
    newer = chunk.bytes[:-4].replace(b"SCMK\x01", b"SCMK\x02")
    with refused("unsupported_version", '"2"'):
        chunk.read(newer + checksum(newer))


def test_wrong_streams_under_right_checksums_are_corrupt():
    values = wave((1, 8192), "int16")
    chunk = OneChunk(values, FlacArrayCodec())
    frame = unpack_frame(chunk.bytes)
    (stream,) = frame.streams
    changed = bytearray(stream)
    changed[1000] ^= 0x11
    for streams, words in [
        (compress_rows(wave((1, 4096), "int32"), 5), "8192 samples"),
        (compress_rows(wave((1, 8193), "int32"), 5), "8192 samples"),
        (compress_rows(wave((1, 12288), "int32"), 5), "8192 samples"),
        (compress_rows(wave((1, 8192), "int64"), 5), "2 channels"),
        (compress_rows(wave((1, 8192), "int32") << 16, 5), "outside int16"),
        ([stream[:-9]], "checksum"),
        ([bytes(changed)], "checksum"),
        ([b"RIFF" + stream[4:]], "not FLAC"),
    ]:
        with refused("corrupt_data", f"stream 0 .*{words}"):
            chunk.read(pack_frame(replace(frame, streams=streams)))
    with refused("corrupt_data", "the frame holds int32"):
        chunk.read(pack_frame(replace(frame, dtype=np.dtype("int32"))))
    with refused("corrupt_data", "cannot hold"):
        chunk.read(pack_frame(replace(frame, shape=(1, 2**40))))
