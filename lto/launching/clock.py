"""How long the command, or its present job, has run. Loading libraries is part of that."""

import time

_started = time.monotonic()


def restart() -> None:
    global _started
    _started = time.monotonic()


def seconds() -> float:
    return time.monotonic() - _started
