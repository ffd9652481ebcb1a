import json
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from zarr.core.array_spec import ArraySpec
from zarr.core.common import JSON

from ._config import Configuration
from ._errors import invalid


@dataclass(frozen=True, repr=False)
class NamedCodec:
    """A codec that is its name and its configuration, kept as they were read.

    Reading must survive keys that writing refuses, so each chunk checks what it needs.
    """

    name: str
    # As text, because zarr-python hashes and compares codecs.
    _json: str

    def _configure(self, name: str, configuration: Configuration) -> None:
        try:
            text = json.dumps(configuration, default=_plain)
        except TypeError as error:
            raise invalid(f"the configuration of {name} is not JSON: {error}") from error
        NamedCodec.__init__(self, name, text)

    @property
    def configuration(self) -> dict[str, JSON]:
        configuration: dict[str, JSON] = json.loads(self._json)
        return configuration

    @classmethod
    def from_dict(cls, data: dict[str, JSON]) -> Self:
        configuration = data.get("configuration", {})
        if not isinstance(configuration, dict):
            raise invalid(f"configuration must be an object, not {configuration!r}")
        codec = cls.__new__(cls)
        codec._configure(str(data["name"]), configuration)
        codec._check_readable()
        return codec

    def to_dict(self) -> dict[str, JSON]:
        return {"name": self.name, "configuration": self.configuration}

    def _check_readable(self) -> None:
        """Raises if no chunk could be read with this configuration."""

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError(f"the size of a {self.name} chunk depends on its values")

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._json})"


def _plain(value: object) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(repr(value))
