"""A `zfp` configuration, and the four parameters that it stands for."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from .._arrays import DataType
from .._config import Configuration, integer, number, refuse_other_keys
from .._errors import invalid

MAX_BITS = 16658
MAX_PRECISION = 64
MIN_EXPONENT = -1074
# The most that a stream header can state, and imagecodecs takes its parameters from one.
HEADER_MAX_BITS = 32768

_KEYS = {
    "reversible": (),
    "fixed_accuracy": ("tolerance",),
    "fixed_rate": ("rate",),
    "fixed_precision": ("precision",),
    "expert": ("minbits", "maxbits", "maxprec", "minexp"),
}
_SPELLINGS = {spelling: name for name in _KEYS for spelling in (name, name.replace("_", ""))}


class Parameters(NamedTuple):
    minbits: int = 1
    maxbits: int = MAX_BITS
    maxprec: int = MAX_PRECISION
    minexp: int = MIN_EXPONENT

    @property
    def reversible(self) -> bool:
        return self.minexp < MIN_EXPONENT

    @property
    def lossless(self) -> bool:
        """The reversible algorithm still loses bits under a cap on size or precision."""
        return self.reversible and self.maxbits >= MAX_BITS and self.maxprec == MAX_PRECISION


REVERSIBLE = Parameters(minexp=MIN_EXPONENT - 1)


def least_block_bits(dtype: DataType, reversible: bool = False) -> int:
    """What a block spends before its first value. With less, libzfp overruns its buffer."""
    single = dtype.itemsize == 4
    exponent = 0 if dtype.kind != "f" else 9 if single else 12
    if not reversible:
        return max(exponent, 1)
    return (exponent + 1 if exponent else 0) + (5 if single else 6)


def rate_bits(rate: float, rank: int) -> int:
    return math.floor(math.ldexp(rate, 2 * rank) + 0.5)


@dataclass(frozen=True)
class Mode:
    name: str
    preset: Parameters = Parameters()
    tolerance: float = 0
    rate: float = 0
    write_header: bool = False

    def parameters(self, dtype: DataType, rank: int) -> Parameters:
        if self.name != "fixed_rate":
            return self.preset
        bits = max(rate_bits(self.rate, rank), least_block_bits(dtype))
        return Parameters(bits, bits)


def parse_mode(configuration: Configuration, *, writing: bool, masked: bool) -> Mode:
    spelling = configuration.get("mode")
    name = _SPELLINGS.get(spelling) if isinstance(spelling, str) else None
    if name is None:
        raise invalid(f"mode must be one of {', '.join(_KEYS)}, not {spelling!r}")
    if writing:
        refuse_other_keys(configuration, ("mode", *_KEYS[name], *["write_header"] * (not masked)))
    header = False if masked else configuration.get("write_header", False)
    if not isinstance(header, bool):
        raise invalid(f"write_header must be true or false, not {header!r}")

    if name == "fixed_rate":
        rate = number(configuration, "rate")
        if not 0 < rate <= HEADER_MAX_BITS:
            raise invalid(f"rate must be above 0 and at most {HEADER_MAX_BITS}, not {rate}")
        return Mode(name, rate=rate, write_header=header)
    if name == "fixed_accuracy":
        tolerance = number(configuration, "tolerance")
        minexp = math.frexp(tolerance)[1] - 1 if tolerance else MIN_EXPONENT
        return Mode(name, Parameters(minexp=minexp), tolerance, write_header=header)
    return Mode(name, _preset(name, configuration, writing), write_header=header)


def _preset(name: str, configuration: Configuration, writing: bool) -> Parameters:
    if name == "reversible":
        return REVERSIBLE
    if name == "fixed_precision":
        # To libzfp, 0 and anything above 64 mean 64.
        bounds = (1, MAX_PRECISION) if writing else (0, 2**32 - 1)
        precision = integer(configuration, "precision", *bounds)
        return Parameters(maxprec=min(precision or MAX_PRECISION, MAX_PRECISION))
    minbits = max(integer(configuration, "minbits", 0, HEADER_MAX_BITS), 1)
    maxbits = integer(configuration, "maxbits", minbits, 2**32 - 1)
    maxprec = integer(configuration, "maxprec", 1, MAX_PRECISION)
    minexp = integer(configuration, "minexp", -(2**31), 2**31 - 1)
    # Beyond these limits the stream is the same.
    maxbits = min(maxbits, HEADER_MAX_BITS)
    return Parameters(minbits, maxbits, maxprec, min(max(minexp, REVERSIBLE.minexp), 4096))
