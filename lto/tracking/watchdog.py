"""Telling a tracking store that is slow to set up from one that doesn't answer."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

_CHECK_EVERY_S = 0.2
# A process that computes for less than this between two checks is idle.
_LEAST_WORK_S = 0.002
_PATIENCE_S = 3.0
_LONGEST_EXCUSE_S = 30.0
_GIVE_UP_S = 120.0


class Watchdog:
    """Watches the steps of this process, and acts when one is stuck.

    Loading MLflow and creating a store keep the processor busy. A lock or a dead server don't.
    So a step is stuck if it neither ends nor computes, however slow or loaded the machine is.

    Parameters
    ----------
    on_stuck
        Is called at each check that finds a step stuck.
    give_up
        Is called once a step has been idle for two minutes in all.
    """

    def __init__(self, on_stuck: Callable[[], None], give_up: Callable[[], None]) -> None:
        self._on_stuck = on_stuck
        self._give_up = give_up
        self._excused_until = 0.0

    @contextmanager
    def watching(self, patience_s: float = _PATIENCE_S) -> Iterator[None]:
        """Watch the block as one step, which may be idle for `patience_s` at a stretch."""
        has_ended = Event()
        Thread(target=self._watch, args=(has_ended, patience_s), daemon=True).start()
        try:
            yield
        finally:
            has_ended.set()

    @contextmanager
    def excused(self) -> Iterator[None]:
        """Let the block be idle for a while, because its wait is expected."""
        self._excused_until = time.monotonic() + _LONGEST_EXCUSE_S
        yield
        self._excused_until = 0.0

    def _watch(self, has_ended: Event, patience_s: float) -> None:
        worked_s = time.process_time()
        idle_stretch_s = 0.0
        idle_in_all_s = 0.0
        while not has_ended.wait(_CHECK_EVERY_S):
            worked_before_s = worked_s
            worked_s = time.process_time()
            is_busy = worked_s - worked_before_s > _LEAST_WORK_S
            if is_busy or time.monotonic() < self._excused_until:
                idle_stretch_s = 0.0
            else:
                idle_stretch_s += _CHECK_EVERY_S
                idle_in_all_s += _CHECK_EVERY_S

            if idle_stretch_s >= patience_s:
                self._on_stuck()
            if idle_in_all_s > _GIVE_UP_S:
                self._give_up()
