"""The array-to-bytes codecs, as zarr-python calls them."""

import asyncio
from abc import abstractmethod
from typing import ClassVar

from zarr.abc.codec import ArrayBytesCodec
from zarr.core.array_spec import ArraySpec
from zarr.core.buffer import Buffer, NDBuffer

from ._arrays import Array, DataType, Shape
from ._flac import chunk as flac
from ._flac.settings import check_format, parse_settings
from ._named_codec import NamedCodec
from ._zfp import decode as zfp_decode
from ._zfp import encode as zfp_encode
from ._zfp.mode import Mode, parse_mode


class _Serializer(NamedCodec, ArrayBytesCodec):
    is_fixed_size = False

    @abstractmethod
    def _encode_values(self, values: Array, fill_value: object) -> bytes: ...

    @abstractmethod
    def _decode_values(self, chunk: bytes, dtype: DataType, shape: Shape) -> Array: ...

    def _encode_sync(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> Buffer:
        encoded = self._encode_values(chunk_data.as_numpy_array(), chunk_spec.fill_value)
        return chunk_spec.prototype.buffer.from_bytes(encoded)

    def _decode_sync(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> NDBuffer:
        dtype = chunk_spec.dtype.to_native_dtype()
        values = self._decode_values(chunk_data.to_bytes(), dtype, chunk_spec.shape)
        return chunk_spec.prototype.nd_buffer.from_numpy_array(values)

    async def _encode_single(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._encode_sync, chunk_data, chunk_spec)

    async def _decode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> NDBuffer:
        return await asyncio.to_thread(self._decode_sync, chunk_data, chunk_spec)


class ZfpCodec(_Serializer):
    """The `zfp` codec. The arguments are its configuration: `mode`, and that mode's keys.

    For example `ZfpCodec(mode="fixed_accuracy", tolerance=0.01)`.
    """

    _masked: ClassVar[bool] = False

    def __init__(self, *, mode: str = "reversible", **keys: float) -> None:
        self._configure("zfp-masked" if self._masked else "zfp", {"mode": mode, **keys})
        self._mode(writing=True)

    def _mode(self, *, writing: bool) -> Mode:
        return parse_mode(self.configuration, writing=writing, masked=self._masked)

    def _check_readable(self) -> None:
        self._mode(writing=False)

    def _encode_values(self, values: Array, fill_value: object) -> bytes:
        mode = self._mode(writing=True)
        return zfp_encode.encode_chunk(values, mode, fill_value, masked=self._masked)

    def _decode_values(self, chunk: bytes, dtype: DataType, shape: Shape) -> Array:
        mode = self._mode(writing=False)
        return zfp_decode.decode_chunk(chunk, mode, dtype, shape, masked=self._masked)


class ZfpMaskedCodec(ZfpCodec):
    """The `zfp-masked` codec: `ZfpCodec` that keeps NaN, infinities and the fill value exactly."""

    _masked = True


class FlacArrayCodec(_Serializer):
    """The `flac-array` codec. Floats need `quanta` or `precision`; integers are lossless."""

    def __init__(
        self,
        *,
        quanta: float | None = None,
        precision: float | None = None,
        level: int | None = None,
    ) -> None:
        keys = {"format": "1", "quanta": quanta, "precision": precision, "level": level}
        self._configure("flac-array", {k: v for k, v in keys.items() if v is not None})
        parse_settings(self.configuration)

    def _check_readable(self) -> None:
        check_format(self.configuration)

    def _encode_values(self, values: Array, fill_value: object) -> bytes:
        return flac.encode_chunk(values, parse_settings(self.configuration), fill_value)

    def _decode_values(self, chunk: bytes, dtype: DataType, shape: Shape) -> Array:
        return flac.decode_chunk(chunk, dtype, shape)
