from typing import Literal

ErrorCode = Literal["invalid_config", "unsupported_data", "corrupt_data", "unsupported_version"]


class CodecError(ValueError):
    """Every failure of a codec. `code` gives its kind, and the message the value at fault."""

    def __init__(self, code: ErrorCode, message: str) -> None:
        # Both are arguments, so that the error survives pickling on its way back from a worker.
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


def corrupt(message: str) -> CodecError:
    return CodecError("corrupt_data", message)


def invalid(message: str) -> CodecError:
    return CodecError("invalid_config", message)


def unsupported(message: str) -> CodecError:
    return CodecError("unsupported_data", message)


def newer_format(what: str, version: object) -> CodecError:
    return CodecError(
        "unsupported_version",
        f'{what} has format "{version}", and this release reads "1"; upgrade scicodecs',
    )
