import json

import numpy as np
import pytest
import zarr
import zfpy
from scicodecs import ReshapeCodec, SqueezeCodec, ZfpCodec, ZfpMaskedCodec
from support import (
    FIXTURES,
    INTEGERS,
    OneChunk,
    assert_same_bits,
    assert_within,
    corpus,
    refused,
    round_trip,
    stored,
    wave,
)

SHAPES = [(23,), (9, 10), (5, 6, 7), (3, 5, 4, 6)]
MODES = [
    ("reversible", {}),
    ("fixed_accuracy", {"tolerance": 0.01}),
    ("fixed_precision", {"precision": 14}),
    ("fixed_rate", {"rate": 9.3}),
]
OF_ZARRS = ["expert", "precision_int16", "precision_uint8", "reshaped", "sharded", "squeezed"]
OF_ZARRS += ["transposed", "rate_1d", "rate_2d", "rate_3d", "rate_4d"]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize(("mode", "keys"), MODES)
def test_writes_and_reads_the_streams_of_zfpy(shape, dtype, mode, keys):
    values = wave(shape, dtype)
    theirs = zfpy.compress_numpy(values, write_header=False, **keys)
    with_header = zfpy.compress_numpy(values, **keys)
    expected = zfpy.decompress_numpy(with_header)
    chunk = OneChunk(values, ZfpCodec(mode=mode, **keys))
    assert chunk.bytes == theirs
    assert_same_bits(chunk.read(theirs), expected)
    assert_same_bits(chunk.read(with_header), expected)
    assert OneChunk(values, ZfpCodec(mode=mode, write_header=True, **keys)).bytes == with_header


@pytest.mark.parametrize("dtype", ["float32", "int32"])
def test_keeps_a_last_word_of_zeros_only_if_libzfp_writes_it(dtype):
    for length in range(8, 400, 12):
        values = np.zeros(length, dtype)
        values[:4] = 7, 1, 2, 9
        theirs = zfpy.compress_numpy(values, precision=3, write_header=False)
        assert OneChunk(values, ZfpCodec(mode="fixed_precision", precision=3)).bytes == theirs


@pytest.mark.parametrize("name", OF_ZARRS)
def test_reads_what_zarrs_wrote(name):
    path = FIXTURES / "zarr-zfp" / f"zarrs_{name}.zarr"
    assert_same_bits(zarr.open_array(path, mode="r")[...], np.load(path.with_suffix(".npy")))


def test_reads_the_corpus():
    paths = list(corpus("interop", "zarr-zfp").glob("*.zarr"))
    assert paths
    for path in paths:
        values = zarr.open_array(path, mode="r")[...]
        expected = np.load(path.with_suffix(".expected.npy"))
        assert_same_bits(values.view(expected.dtype), expected)


@pytest.mark.parametrize("codec", [ZfpCodec(), ZfpMaskedCodec()])
@pytest.mark.parametrize("dtype", [*INTEGERS, "float16", "float32", "float64", "datetime64[s]"])
def test_reversible_keeps_every_bit(dtype, codec):
    dtype = np.dtype(dtype)
    values = np.frombuffer(np.random.default_rng(1).bytes(90 * dtype.itemsize), dtype).copy()
    if dtype.kind in "iu":
        values[:2] = np.iinfo(dtype).min, np.iinfo(dtype).max
    if dtype.kind == "u" and dtype.itemsize >= 4:
        values >>= 1
    if dtype.kind == "f":
        values[:4] = np.nan, np.inf, -0.0, np.finfo(dtype).smallest_subnormal
    values = values.reshape(9, 10)
    assert_same_bits(round_trip(values, codec, (4, 7)), values)


def test_takes_big_endian_and_read_only_input():
    values = wave((9, 10), ">f4")
    values.flags.writeable = False
    np.testing.assert_array_equal(round_trip(values, ZfpCodec()), values)


@pytest.mark.parametrize("shape", [(), (1, 1, 2, 5000)])
def test_takes_shapes_that_no_header_can_state(shape):
    values = wave(shape)
    assert_same_bits(np.asarray(round_trip(values, ZfpCodec())), values)


def test_expert_mode_spells_the_other_modes():
    values = wave((9, 10))
    for keys, other in [
        ((1, 16658, 64, -7), ZfpCodec(mode="fixed_accuracy", tolerance=0.01)),
        ((160, 160, 64, -1074), ZfpCodec(mode="fixed_rate", rate=10)),
        ((0, 2**32 - 1, 64, -(2**31)), ZfpCodec()),
    ]:
        named = dict(zip(["minbits", "maxbits", "maxprec", "minexp"], keys, strict=True))
        chunk, theirs = OneChunk(values, ZfpCodec(mode="expert", **named)), OneChunk(values, other)
        assert chunk.bytes == theirs.bytes
        assert_same_bits(chunk.read(chunk.bytes), theirs.read(theirs.bytes))


def test_transposes_inside_shards():
    values = wave((9, 10, 11))
    codec = ZfpMaskedCodec(mode="fixed_accuracy", tolerance=0.01)
    filters = [zarr.codecs.TransposeCodec(order=(2, 0, 1))]
    back = round_trip(values, codec, (4, 5, 6), shards=(8, 10, 6), filters=filters)
    assert_within(back, values, 0.01)


@pytest.mark.parametrize(
    ("codec", "encoded"),
    [
        (SqueezeCodec(), (2, 3, 4)),
        (ReshapeCodec(shape=[[0, 1, 2], [3], [4]]), (2, 3, 4)),
        (ReshapeCodec(shape=(6, -1)), (6, 4)),
        (ReshapeCodec(shape=[24]), (24,)),
    ],
)
def test_five_axes_fit_after_reshaping(codec, encoded):
    values = wave((2, 3, 2, 5, 7))
    array, store = stored(values, ZfpCodec(), (1, 2, 1, 3, 4), filters=[codec])
    assert_same_bits(array[...], values)
    theirs = zfpy.compress_numpy(values[:1, :2, :1, :3, :4].reshape(encoded), write_header=False)
    assert store["c/0/0/0/0/0"].to_bytes() == theirs


@pytest.mark.parametrize("shape", [[[1], [0]], [-1, -1], [0], [5, -1], [[2]], [2, [0], 3], "4"])
def test_refuses_a_reshape_that_does_not_fit(shape):
    with refused("invalid_config", "shape"):
        round_trip(wave((4, 6)), ZfpCodec(), filters=[ReshapeCodec(shape=shape)])


def test_extra_keys_stop_a_write_and_not_a_read():
    values = wave((9, 10))
    _, store = stored(values, ZfpCodec())
    metadata = json.loads(store["zarr.json"].to_bytes())
    for name in ["zarrs.zfp", "https://codec.zarrs.dev/array_to_bytes/zfp"]:
        metadata["codecs"] = [{"name": name, "configuration": {"mode": "reversible", "note": 1}}]
        store["zarr.json"] = type(store["zarr.json"]).from_bytes(json.dumps(metadata).encode())
        array = zarr.open_array(store)
        assert_same_bits(array[...], values)
        assert array.serializer.to_dict() == metadata["codecs"][0]
        with refused("invalid_config", "note"):
            array[...] = values


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        ({"mode": "accuracy"}, "mode"),
        ({"tolerance": 0.1}, "tolerance"),
        ({"mode": "fixed_accuracy"}, "tolerance"),
        *[({"mode": "fixed_accuracy", "tolerance": t}, "tolerance") for t in ("1", -1, np.nan)],
        ({"mode": "fixed_rate", "rate": 0}, "rate"),
        ({"mode": "fixed_precision", "precision": 1.5}, "precision"),
        ({"mode": "expert", "minbits": 9, "maxbits": 8, "maxprec": 9, "minexp": 0}, "maxbits"),
    ],
)
def test_names_the_bad_field(keys, field):
    with refused("invalid_config", field):
        ZfpCodec(**keys)
