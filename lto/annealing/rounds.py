"""How long a round of annealing lasts, and how its threads are stopped."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from lto.annealing.scalars import scalar
from lto.arrays import Ints
from lto.runtime.monitor import Monitor

# The temperature only changes between rounds, so a run needs many of them.
FEWEST_ROUNDS = 100
LONGEST_ROUND_S = 0.05
MOST_STEPS_PER_ROUND = 50_000

# Stopping takes long in a large plan, so its rounds grow until that is a small share of them.
STOPPING_SHARE = 0.05
FEWEST_SLOW_ROUNDS = 20
SLOWEST_ROUND_S = 0.5

_ENDLESS_STEPS = 2**62

# From a chain's number, its most steps and the flag that halts it, to the steps that it took.
TakeSteps = Callable[[int, int, Ints], int]


class _Length(NamedTuple):
    """A round ends at the first of these."""

    seconds: float
    steps: int


class Rounds:
    """Runs so many `chains` side by side, a round at a time, within the `monitor`'s limits."""

    def __init__(self, monitor: Monitor, chains: int) -> None:
        self._monitor = monitor
        self._chains = chains
        self._halt = scalar()
        self._stopping_s = 0.0

    @property
    def progress(self) -> float:
        """From 0 when hot to 1 when cold. With only a limit on stall, it starts over that often."""
        limits = self._monitor.limits
        if limits.stall and limits.seconds is None and limits.iterations is None:
            return self._monitor.iteration / limits.stall % 1
        return self._monitor.share_done

    def run(self, threads: ThreadPoolExecutor, take_steps: TakeSteps) -> int:
        """Run one round, and return the steps of the chain that took the most."""
        length = self._length()
        self._halt[0] = 0
        try:
            running = [
                threads.submit(take_steps, chain, length.steps, self._halt)
                for chain in range(self._chains)
            ]
            wait(running, timeout=length.seconds if length.seconds < math.inf else None)
        finally:
            self._halt[0] = 1

        halted = time.monotonic()
        steps = max(chain.result() for chain in running)
        self._stopping_s = time.monotonic() - halted
        return steps

    def _length(self) -> _Length:
        limits = self._monitor.limits
        seconds_left = self._monitor.seconds_left
        steps_left = self._monitor.iterations_left

        if limits.iterations is None and limits.seconds is not None:
            usual_s = min(LONGEST_ROUND_S, limits.seconds / FEWEST_ROUNDS)
            slow_s = min(self._stopping_s / STOPPING_SHARE, limits.seconds / FEWEST_SLOW_ROUNDS)
            return _Length(
                seconds=min(seconds_left, max(usual_s, slow_s), SLOWEST_ROUND_S),
                steps=int(min(steps_left, _ENDLESS_STEPS)),
            )

        # Here the clock only ends the last round, so that equal seeds give equal plans.
        steps_to_cool = limits.iterations or limits.stall or 1
        steps = min(steps_left, math.ceil(steps_to_cool / FEWEST_ROUNDS), MOST_STEPS_PER_ROUND)
        return _Length(seconds=seconds_left, steps=int(steps))
