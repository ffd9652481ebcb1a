"""What libzfp gets wrong in silence is either right or refused."""

import pickle

import numpy as np
import pytest
import zfpy
from scicodecs import CodecError, ZfpCodec, ZfpMaskedCodec
from support import (
    SENTINEL,
    OneChunk,
    assert_same_bits,
    assert_within,
    corpus,
    refused,
    round_trip,
    wave,
    with_holes,
)

ACCURACY = {"mode": "fixed_accuracy", "tolerance": 0.01}
PRECISION = {"mode": "fixed_precision", "precision": 24}
RATE = {"mode": "fixed_rate", "rate": 20}
CAPPED = {"mode": "expert", "minbits": 1, "maxbits": 400, "maxprec": 64, "minexp": -1075}
LOSSY = [ACCURACY, PRECISION, RATE, CAPPED]


@pytest.mark.parametrize("keys", LOSSY)
@pytest.mark.parametrize("fill", [np.nan, SENTINEL, -9999])
def test_the_mask_keeps_holes_bit_for_bit(keys, fill):
    values = with_holes(wave((9, 10)), fill)
    back = round_trip(values, ZfpMaskedCodec(**keys), (8, 7), fill_value=fill)
    assert_within(back, values, 0.01)
    assert_same_bits(back[np.isnan(values)], values[np.isnan(values)])


def test_the_mask_keeps_an_integer_fill_value():
    values = wave((9, 10), "int32") * 1000
    values[2:5, 3] = fill = -(2**31)
    back = round_trip(values, ZfpMaskedCodec(**RATE), fill_value=fill)
    assert (back[2:5, 3] == fill).all()
    assert_within(back, values, 16)


def test_a_tolerance_on_masked_integers_is_checked():
    values = wave((9, 10), "int64") + 2**60
    assert (
        np.abs(round_trip(values, ZfpMaskedCodec(**{**ACCURACY, "tolerance": 9})) - values).max()
        <= 9
    )
    with refused("unsupported_data", "tolerance"):
        round_trip(values, ZfpMaskedCodec(**ACCURACY))


def test_sea_temperatures_stay_small_and_keep_their_land():
    values = np.load(corpus("real", "ostia_sst_nan_f32_3d.npy"))
    chunk = OneChunk(values, ZfpMaskedCodec(**ACCURACY), fill_value=np.nan)
    assert len(chunk.bytes) < 520_000
    assert_within(chunk.read(chunk.bytes), values, 0.01)


@pytest.mark.parametrize("keys", LOSSY)
@pytest.mark.parametrize("fill", [np.nan, SENTINEL])
def test_plain_zfp_takes_the_fill_value_as_padding_only(keys, fill):
    values = wave((9, 10))
    assert_within(round_trip(values, ZfpCodec(**keys), (8, 7), fill_value=fill), values, 0.01)
    values[2, 3] = fill
    with refused("unsupported_data", r"index \[2, 3\].*zfp-masked"):
        round_trip(values, ZfpCodec(**keys), fill_value=fill)


def test_the_reference_decoder_reads_a_padded_chunk():
    values = wave((9, 10))
    values[7:] = values[:, 5:] = np.nan
    chunk = OneChunk(values, ZfpCodec(**ACCURACY), fill_value=np.nan)
    assert_within(chunk.read(chunk.bytes), values, 0.01)
    theirs = zfpy._decompress(chunk.bytes, zfpy.type_float, values.shape, tolerance=0.01)
    assert_within(theirs[:7, :5], values[:7, :5], 0.01)
    with refused("corrupt_data", "trailer"):
        chunk.read(chunk.bytes[:-3])


@pytest.mark.parametrize(
    ("values", "keys", "code", "words"),
    [
        (np.float32([1, np.inf]), ACCURACY, "unsupported_data", r"inf at index \[1\]"),
        (np.float32([1, np.nan]), RATE, "unsupported_data", r"nan at index \[1\]"),
        (np.float32([1e30, 1.5]), ACCURACY, "unsupported_data", "tolerance 0.01 for 1.5"),
        (np.float32([1e-35, -2e-35]), PRECISION, "unsupported_data", "too close to zero"),
        (np.float64([1e-300, -2e-300]), RATE, "unsupported_data", "too close to zero"),
        (np.float32([1e-35, 2e-35]), {**ACCURACY, "tolerance": 1e-38}, "unsupported_data", "keep"),
        (np.float32([3.4e38] * 4), {**PRECISION, "precision": 4}, "unsupported_data", "finite"),
        (np.float16([65504] * 4), {**PRECISION, "precision": 4}, "unsupported_data", "finite"),
        (np.int32([2**31 - 1, -(2**31)]), PRECISION, "unsupported_data", "overflows"),
        (np.uint32([2**31]), {}, "unsupported_data", "2147483648"),
        (np.uint64([2**63]), {}, "unsupported_data", "9223372036854775808"),
        (np.int16([1, 2]), ACCURACY, "invalid_config", "integers"),
        (np.float64([1, 2]), {**RATE, "rate": 1}, "invalid_config", "rate gives 4 bits"),
        (np.float32([1, 2]), {**CAPPED, "maxbits": 14}, "invalid_config", "maxbits gives 14"),
        (np.float32([0] * 4 + [1]), {**CAPPED, "minbits": 20}, "unsupported_data", "of zeros"),
        (np.complex64([1]), {}, "unsupported_data", "complex64"),
        (np.ones((1,) * 5), {}, "unsupported_data", "reshape"),
    ],
)
def test_refuses(values, keys, code, words):
    with refused(code, words):
        round_trip(values, ZfpCodec(**keys))


def test_a_tolerance_holds_or_the_write_fails():
    random = np.random.default_rng(5)
    kept = 0
    for _ in range(200):
        dtype = random.choice(["float16", "float32", "float64"])
        top = random.uniform(np.finfo(dtype).minexp - 10, np.finfo(dtype).maxexp - 0.01)
        values = (random.uniform(-1, 1, (5, 6)) * 2**top).astype(dtype)
        tolerance = 2 ** (top - random.uniform(0, 1.3 * np.finfo(dtype).nmant))
        try:
            back = round_trip(values, ZfpCodec(mode="fixed_accuracy", tolerance=tolerance))
        except CodecError:
            continue
        kept += 1
        assert_within(back, values, tolerance)
    assert 100 < kept < 200


@pytest.mark.parametrize("keys", [{}, *LOSSY, {**PRECISION, "precision": 53}])
@pytest.mark.parametrize("dtype", ["float32", "float64", "int32"])
@pytest.mark.parametrize("shape", [(13,), (1, 1), (1, 6, 1), (1, 5, 6), (5, 5, 5)])
def test_every_truncation_is_refused_or_right(shape, dtype, keys):
    keys = {} if keys is ACCURACY and dtype == "int32" else keys
    chunk = OneChunk(wave(shape, dtype), ZfpCodec(**keys))
    whole = chunk.read(chunk.bytes)
    length = len(chunk.bytes)
    for kept in {*range(1, length, 29), *range(max(length - 40, 1), length)}:
        try:
            back = chunk.read(chunk.bytes[:kept])
        except CodecError as error:
            assert error.code == "corrupt_data"
        else:
            assert not any(chunk.bytes[kept:])
            assert_same_bits(back, whole)


def test_a_masked_chunk_notices_every_cut_and_changed_byte():
    chunk = OneChunk(with_holes(wave((5, 6)), 0), ZfpMaskedCodec(**ACCURACY))
    for at in range(len(chunk.bytes)):
        changed = bytearray(chunk.bytes)
        changed[at] ^= 0x10
        for damaged in (changed, chunk.bytes[:at]):
            with refused("corrupt_data"):
                chunk.read(damaged)


@pytest.mark.parametrize("tolerance", [1e-4, 1e-3, 0.1, 1, 10])
def test_a_masked_chunk_notices_metadata_that_is_not_its_own(tolerance):
    values = wave((20, 20))
    written = OneChunk(values, ZfpMaskedCodec(**ACCURACY))
    with refused("corrupt_data", "another mode"):
        OneChunk(values, ZfpMaskedCodec(**{**ACCURACY, "tolerance": tolerance})).read(written.bytes)


def test_an_error_keeps_its_code_between_processes():
    error = pickle.loads(pickle.dumps(CodecError("corrupt_data", "cut short")))
    assert (error.code, str(error)) == ("corrupt_data", "cut short")
