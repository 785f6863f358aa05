"""Setting up worker processes."""

import os
import signal
import time
from threading import Thread
from typing import Any

_LOOK_FOR_PARENT_S = 0.5


def worker_options() -> dict[str, Any]:
    """Options that have joblib's own processes `serve` this one. Its other backends ignore them."""
    return {"initializer": serve, "initargs": (os.getpid(),)}


def serve(parent: int) -> None:
    """Leave Ctrl-C to the process with the id `parent`, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(_LOOK_FOR_PARENT_S)
    os._exit(1)
