import numpy as np
import pytest
import zarr
from scicodecs import CodecError, FlacArrayCodec
from support import (
    INTEGERS,
    SENTINEL,
    assert_same_bits,
    assert_within,
    corpus,
    refused,
    round_trip,
    stored,
    wave,
    with_holes,
)

FLOATS = ["float32", "float64"]


def assert_within_half_a_quantum(back, values, quanta):
    values = values.astype("f8")
    rounding = 2 * float(np.finfo(back.dtype).eps) * np.abs(values)
    assert (np.abs(back - values) <= quanta / 2 + rounding).all()


@pytest.mark.parametrize("dtype", INTEGERS)
@pytest.mark.parametrize("shape", [(), (1,), (5, 1), (4097,), (2, 3, 192)])
def test_integers_are_lossless(dtype, shape):
    limits = np.iinfo(dtype)
    random = np.random.default_rng(2)
    values = random.integers(limits.min, limits.max, shape, dtype, endpoint=True)
    values.flat[-1], values.flat[0] = limits.min, limits.max
    values.flags.writeable = False
    assert_same_bits(np.asarray(round_trip(values, FlacArrayCodec())), values)


@pytest.mark.parametrize("level", range(9))
def test_every_level_reads_back(level):
    values = wave((2, 150_000), "int64")
    assert_same_bits(round_trip(values, FlacArrayCodec(level=level)), values)


@pytest.mark.parametrize("dtype", FLOATS)
@pytest.mark.parametrize("fill", [np.nan, SENTINEL, 0])
@pytest.mark.parametrize("keys", [{"quanta": 0.01}, {"precision": 4}])
def test_holes_come_back_exactly_and_spoil_nothing(dtype, fill, keys):
    values = with_holes(wave((4, 50), dtype), fill)
    values[2] = np.nan
    back = round_trip(values, FlacArrayCodec(**keys), (3, 40), fill_value=fill)
    assert_within(back, values, 0.00502)
    assert_same_bits(back[np.isnan(values)], values[np.isnan(values)])


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_precision_follows_each_streams_deviation(scale):
    unscaled = wave((3, 500), "float64") * [[1], [1e3], [1e-3]]
    quanta = unscaled.std(axis=1, keepdims=True) / 100 * scale
    values = unscaled * scale
    back = round_trip(values, FlacArrayCodec(precision=2))
    assert_within_half_a_quantum(back, values, quanta * (1 + 1e-9))
    assert (np.abs(back - values) > quanta / 4).any(axis=1).all()


@pytest.mark.parametrize("dtype", FLOATS)
@pytest.mark.parametrize("value", [3.25, 0.1, -1e30, 1e-40])
def test_a_constant_is_exact_under_precision(dtype, value):
    values = np.full((2, 30), value, dtype)
    assert_same_bits(round_trip(values, FlacArrayCodec(precision=3)), values)


def test_a_large_offset_does_not_overflow():
    values = np.float32([[1e6, 1e6 + 1, 1e6 - 3], [1e6] * 3])
    assert_within(round_trip(values, FlacArrayCodec(quanta=1e-5)), values, 1e-5)


def test_the_bound_holds_or_the_write_fails():
    random = np.random.default_rng(3)
    kept = 0
    for _ in range(300):
        dtype = random.choice(FLOATS)
        top = random.uniform(np.finfo(dtype).minexp, np.finfo(dtype).maxexp - 2)
        spread = top - random.uniform(0, 20)
        values = random.choice([-1, 0, 1]) * 2**top + random.uniform(-1, 1, (2, 40)) * 2**spread
        values = values.astype(dtype)
        quanta = max(2 ** (spread - random.uniform(0, 10 * values.itemsize)), 5e-324)
        try:
            back = round_trip(values, FlacArrayCodec(quanta=quanta))
        except CodecError:
            continue
        kept += 1
        assert_within_half_a_quantum(back, values, quanta)
    assert 150 < kept < 300


@pytest.mark.parametrize("dtype", FLOATS)
def test_partial_writes_add_no_error(dtype):
    values = wave((2, 200), dtype)
    array, _ = stored(values, FlacArrayCodec(quanta=0.01))
    for low in np.random.default_rng(4).uniform(-500, 0, 100):
        array[:, 0] = low
    assert_within(array[:, 1:], values[:, 1:], 0.0051)


@pytest.mark.parametrize(("dtype", "quanta"), [("float32", 1.3e-5), ("float64", 2.3e-14)])
def test_partial_writes_do_not_drift_when_a_quantum_is_a_few_roundings(dtype, quanta):
    array, _ = stored(100 + wave((2, 200), dtype) / 10, FlacArrayCodec(quanta=quanta))
    first = array[:, 1:]
    for low in np.random.default_rng(4).uniform(90, 100, 50):
        array[:, 0] = low
    assert_same_bits(array[:, 1:], first)


def test_transposes_inside_shards():
    values = wave((9, 10, 11))
    filters = [zarr.codecs.TransposeCodec(order=(2, 0, 1))]
    codec = FlacArrayCodec(quanta=0.01)
    back = round_trip(values, codec, (4, 5, 6), shards=(8, 10, 6), filters=filters)
    assert_within_half_a_quantum(back, values, 0.01)


def test_sea_temperatures_keep_their_land():
    values = np.load(corpus("real", "ostia_sst_nan_f32_3d.npy"))
    assert_within(round_trip(values, FlacArrayCodec(quanta=0.01)), values, 0.0051)


@pytest.mark.parametrize(
    ("values", "keys", "code", "words"),
    [
        (np.float32([1, 2]), {}, "invalid_config", "quanta or precision"),
        (np.float32([1, 2]), {"quanta": 1, "precision": 1}, "invalid_config", "not both"),
        (np.float32([1, 2]), {"quanta": 0}, "invalid_config", "quanta"),
        (np.float32([1, 2]), {"quanta": "1"}, "invalid_config", "quanta"),
        (np.float32([1, 2]), {"precision": np.inf}, "invalid_config", "precision"),
        (np.int32([1, 2]), {"level": 9}, "invalid_config", "level"),
        (np.float32([[1, 2], [-1e6, 1e6]]), {"quanta": 1e-5}, "unsupported_data", "stream 1"),
        (np.float16([1, 2]), {"quanta": 1}, "unsupported_data", "float16"),
    ],
)
def test_refuses(values, keys, code, words):
    with refused(code, words):
        round_trip(values, FlacArrayCodec(**keys))


def test_refuses_a_newer_format_by_name():
    with refused("unsupported_version", '"2"'):
        FlacArrayCodec.from_dict({"name": "flac-array", "configuration": {"format": "2"}})
