"""How long the command, or its present job, has run. Loading libraries is part of that."""

import time

_started = time.monotonic()


def restart() -> None:
    """Count from zero again, as a command or a job begins."""
    global _started
    _started = time.monotonic()


def seconds() -> float:
    """The time since the last restart."""
    return time.monotonic() - _started
