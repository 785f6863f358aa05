"""Telling a tracking store that is slow to set up from one that doesn't answer."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import TextIO

_BEAT_S, _LEAST_WORK_S = 0.2, 0.002
_EXCUSE_S, _GIVE_UP_S = 30.0, 120.0
_STUCK = (
    "the tracking store is locked or does not answer, so this run may not be tracked. "
    "MLflow keeps trying in the background."
)


class Watchdog:
    """Loading MLflow and creating a store keep the processor busy. A lock or a dead server don't.

    So a step is stuck if it neither ends nor computes, however slow or loaded the machine is.
    """

    def __init__(self, pipe: TextIO, give_up: Callable[[], None]) -> None:
        self._pipe, self._give_up, self._warned, self._excused_until = pipe, give_up, False, 0.0

    def tell(self, kind: str, text: str) -> None:
        with suppress(OSError):
            os.write(self._pipe.fileno(), f"{kind} {text}\n".encode(errors="replace"))

    def warn(self, message: str) -> None:
        """The command hears the first warning, if it is still there."""
        if not self._warned:
            self._warned = True
            self.tell("warning", message)

    @contextmanager
    def watching(self, patience_s: float = 3.0) -> Iterator[None]:
        ended = Event()
        Thread(target=self._watch, args=(ended, patience_s), daemon=True).start()
        try:
            yield
        finally:
            ended.set()

    @contextmanager
    def excused(self) -> Iterator[None]:
        """For a wait that is expected."""
        self._excused_until = time.monotonic() + _EXCUSE_S
        yield
        self._excused_until = 0.0

    def _watch(self, ended: Event, patience_s: float) -> None:
        worked_s, quiet_s, all_quiet_s = time.process_time(), 0.0, 0.0
        while not ended.wait(_BEAT_S):
            before_s, worked_s = worked_s, time.process_time()
            if worked_s - before_s > _LEAST_WORK_S or time.monotonic() < self._excused_until:
                quiet_s = 0.0
            else:
                quiet_s, all_quiet_s = quiet_s + _BEAT_S, all_quiet_s + _BEAT_S
            if quiet_s >= patience_s:
                self.warn(_STUCK)
            if all_quiet_s > _GIVE_UP_S:
                self._give_up()
