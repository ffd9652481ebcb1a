"""The configuration of `flac-array` (docs/chunk-frame.md)."""

from dataclasses import dataclass

from .._config import Configuration, integer, number, refuse_other_keys
from .._errors import invalid, newer_format


@dataclass(frozen=True)
class Settings:
    quanta: float | None
    precision: float | None
    level: int


def check_format(configuration: Configuration) -> None:
    version = configuration.get("format", "1")
    if isinstance(version, str) and version.isdecimal() and int(version) > 1:
        raise newer_format("the flac-array codec", version)
    if version != "1":
        raise invalid(f'format must be the string "1", not {version!r}')


def parse_settings(configuration: Configuration) -> Settings:
    check_format(configuration)
    refuse_other_keys(configuration, ("format", "quanta", "precision", "level"))
    quanta, precision = (
        number(configuration, key) if key in configuration else None
        for key in ("quanta", "precision")
    )
    if quanta == 0:
        raise invalid("quanta must be above 0")
    if quanta is not None and precision is not None:
        raise invalid("give quanta or precision, not both")
    level = integer(configuration, "level", 0, 8) if "level" in configuration else 5
    return Settings(quanta, precision, level)
