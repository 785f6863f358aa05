"""Compiled chains that run side by side in rounds, between which Python steers and stops them."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from lto.annealing.compiler.kernels import compile_ahead
from lto.annealing.scalars import scalar
from lto.runtime.monitor import Monitor

FEWEST_ROUNDS = 100
LONGEST_ROUND_S = 0.05
# Ending a round takes long in a large plan, so its rounds grow until that is a small share of them.
ENDING_SHARE, FEWEST_SLOW_ROUNDS, SLOWEST_ROUND_S = 0.05, 20, 0.5
MOST_STEPS_PER_ROUND = 50_000

# It gets a chain's number and its most steps, and returns the steps that it took.
Advance = Callable[[int, int], int]


class Rounds:
    """An iteration is one step of every chain. A kernel must return once ``halt[0]`` is set."""

    def __init__(self, monitor: Monitor, chains: int) -> None:
        self._monitor, self._chains = monitor, chains
        self.halt, self._ending_s = scalar(), 0.0

    @property
    def cooling(self) -> float:
        """From 0 when hot to 1 when cold. With only a limit on stall, it starts over that often."""
        seconds, iterations, stall = self._monitor.limits
        if stall and seconds is None and iterations is None:
            return self._monitor.iteration / stall % 1
        return self._monitor.share_done

    def repeat(self, next_round: Callable[[], Advance], best: Callable[[], float]) -> None:
        """Until the monitor says stop, Ctrl-C is pressed, or the best objective meets the bound."""
        monitor = self._monitor
        with monitor.paused():
            compile_ahead(lambda: next_round()(0, 0), monitor.listener.note)
        with monitor.interruptible(), ThreadPoolExecutor(self._chains) as pool:
            monitor.record(best(), iterations=0)
            while not monitor.stopped_by and best() != monitor.bound:
                steps = self.run(pool, next_round())
                monitor.record(best(), steps)

    def run(self, pool: ThreadPoolExecutor, advance: Advance) -> int:
        seconds, steps = self._length()
        self.halt[0] = 0
        try:
            running = [pool.submit(advance, chain, steps) for chain in range(self._chains)]
            wait(running, timeout=seconds if seconds < math.inf else None)
        finally:
            self.halt[0] = 1
        halted = time.monotonic()
        steps = max(future.result() for future in running)
        self._ending_s = time.monotonic() - halted
        return steps

    def _length(self) -> tuple[float, int]:
        """Under a limit on iterations the clock only ends the last round, so runs repeat."""
        limits, steps = self._monitor.limits, self._monitor.iterations_left
        seconds = self._monitor.seconds_left
        if limits.iterations is None and limits.seconds is not None:
            usual = min(LONGEST_ROUND_S, limits.seconds / FEWEST_ROUNDS)
            worthwhile = min(self._ending_s / ENDING_SHARE, limits.seconds / FEWEST_SLOW_ROUNDS)
            return min(seconds, max(usual, worthwhile), SLOWEST_ROUND_S), int(min(steps, 2**62))
        cooling_steps = limits.iterations or limits.stall or 1
        steps = min(steps, math.ceil(cooling_steps / FEWEST_ROUNDS), MOST_STEPS_PER_ROUND)
        return seconds, int(steps)
