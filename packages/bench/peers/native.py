"""Times native codecs for the benchmark: one JSON request a line in, one JSON reply a line out."""

import hashlib
import importlib
import importlib.metadata
import json
import os
import platform
import sys
import time
from collections.abc import Callable
from typing import Any

Request = dict[str, Any]
CLOCKS = {"wall": time.perf_counter, "cpu": time.process_time}


class Entrant:
    """A peer's `encode(array)`, `decode(packed)` and optional `size(packed)`, on one array."""

    def __init__(self, request: Request) -> None:
        import numpy as np

        self.array = np.fromfile(request["path"], request["dataType"]).reshape(request["shape"])
        self.now = CLOCKS[request["clock"]]
        self.peer: dict[str, Any] = {
            "np": np,
            "options": request["options"],
            "shape": self.array.shape,
            "dtype": self.array.dtype,
            "size": len,
        }
        exec(request["source"], self.peer)
        self.encode()
        self.decode()

    def encode(self) -> None:
        self.packed = self.peer["encode"](self.array)

    def decode(self) -> None:
        self.decoded = self.peer["decode"](self.packed)

    def time(self, work: str, calls: int) -> float:
        run = self.encode if work == "encode" else self.decode
        if sys.platform == "linux":
            os.sched_setaffinity(0, os.sched_getaffinity(os.getppid()))
        start = self.now()
        for _ in range(calls):
            run()
        return self.now() - start

    def largest_error(self) -> float:
        import numpy as np

        decoded = self.decoded
        if isinstance(decoded, bytes | bytearray | memoryview):
            decoded = np.frombuffer(decoded, self.array.dtype)
        expected, actual = self.array.ravel(), np.asarray(decoded).reshape(self.array.size)
        differs = (expected != actual) & ~(np.isnan(expected) & np.isnan(actual))
        errors = np.abs(expected[differs].astype(float) - actual[differs].astype(float))
        if self.array.dtype.kind != "f":
            errors = np.maximum(errors, 1)  # Wide integers can differ and round to one float.
        return float(np.nan_to_num(errors, nan=sys.float_info.max).max(initial=0))

    def outcome(self) -> Request:
        outcome = {"size": int(self.peer["size"](self.packed)), "error": self.largest_error()}
        if isinstance(self.packed, bytes):
            return {**outcome, "digest": hashlib.sha256(self.packed).hexdigest()}
        return outcome


def versions(request: Request) -> dict[str, str]:
    """The versions of those of the packages that are installed."""
    importlib.invalidate_caches()
    found = {"Python": platform.python_version()}
    for name in request["packages"]:
        try:
            found[name] = importlib.metadata.version(name)
        except importlib.metadata.PackageNotFoundError:
            continue
    return found


def serve() -> None:
    entrants: dict[str, Entrant] = {}
    actions: dict[str, Callable[[Request], object]] = {
        "versions": versions,
        "enter": lambda request: entrants.update({request["name"]: Entrant(request)}),
        "time": lambda request: entrants[request["name"]].time(request["work"], request["calls"]),
        "outcome": lambda request: entrants[request["name"]].outcome(),
    }
    # What a library prints must not be taken for a reply.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    for line in sys.stdin:
        request = json.loads(line)
        try:
            reply = {"result": actions[request["action"]](request)}
        except Exception as error:
            reply = {"failure": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    serve()
