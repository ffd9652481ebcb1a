"""Checks on a codec's JSON configuration."""

import sys
from collections.abc import Collection, Mapping

from ._errors import invalid

Configuration = Mapping[str, object]


def number(configuration: Configuration, key: str) -> float:
    """A finite number, from 0."""
    value = configuration.get(key)
    if isinstance(value, int | float) and not isinstance(value, bool):
        if 0 <= value <= sys.float_info.max:
            return float(value)
    raise invalid(f"{key} must be a finite number, 0 or more, not {value!r}")


def integer(configuration: Configuration, key: str, lowest: int, highest: int) -> int:
    value = configuration.get(key)
    if isinstance(value, int | float) and not isinstance(value, bool):
        if lowest <= value <= highest and value == int(value):
            return int(value)
    raise invalid(f"{key} must be an integer from {lowest} to {highest}, not {value!r}")


def refuse_other_keys(configuration: Configuration, known: Collection[str]) -> None:
    for key in configuration:
        if key not in known:
            raise invalid(f"unknown key {key!r}; this configuration takes {', '.join(known)}")
