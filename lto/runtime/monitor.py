"""Stopping rules, and the record of a search's progress."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Limits(NamedTuple):
    """A search stops at the first of these that it reaches. None is no limit."""

    seconds: float | None = None
    iterations: int | None = None
    stall: int | None = None  # Iterations in a row without a better objective.


class Progress(NamedTuple):
    iteration: int
    seconds: float
    objective: float


class Listener:
    """Hears what a search is doing. This one says nothing."""

    def note(self, message: str) -> None:
        pass

    def progress(self, progress: Progress, share_done: float) -> None:
        pass


class Monitor:
    def __init__(
        self,
        limits: Limits,
        *,
        maximize: bool,
        listener: Listener | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.limits, self.listener, self._clock = limits, listener or Listener(), clock
        self._sign = 1 if maximize else -1
        self._started = clock()
        self.iteration = 0
        self.interrupted = False
        self.bound: float | None = None
        self.improvements: list[Progress] = []
        self.figures: dict[str, float] = {}
        self._spent: dict[str, tuple[float, int]] = {}

    @property
    def seconds(self) -> float:
        return self._clock() - self._started

    @property
    def deadline(self) -> float:
        return math.inf if self.limits.seconds is None else self._started + self.limits.seconds

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - self._clock())

    @property
    def out_of_time(self) -> bool:
        return self._clock() >= self.deadline

    @property
    def share_done(self) -> float:
        """Goes by iterations where they are limited, so that such a run repeats exactly."""
        if self.limits.iterations is not None:
            return min(1.0, self.iteration / max(1, self.limits.iterations))
        return min(1.0, self.seconds / self.limits.seconds) if self.limits.seconds else 0.0

    @property
    def iterations_left(self) -> float:
        """How many may run before a limit on iterations or on stall is reached."""
        _, iterations, stall = self.limits
        improved = self.improvements[-1].iteration if self.improvements else 0
        last = math.inf if iterations is None else iterations
        return (last if stall is None else min(last, improved + stall)) - self.iteration

    @property
    def stopped_by(self) -> str | None:
        if self.interrupted:
            return "interrupt"
        if self.iterations_left <= 0:
            return "iterations" if self.iteration == self.limits.iterations else "stall"
        return "time" if self.out_of_time else None

    def record(self, objective: float | None, iterations: int = 1) -> None:
        """None is for a search that has no valid solution yet."""
        self._advance(objective, iterations)
        if self.improvements:
            best = self.improvements[-1].objective
            self.listener.progress(Progress(self.iteration, self.seconds, best), self.share_done)

    def _advance(self, objective: float | None, iterations: int) -> None:
        self.iteration += iterations
        best = self.improvements[-1].objective if self.improvements else None
        if objective is not None and (best is None or self._sign * objective > self._sign * best):
            self.improvements.append(Progress(self.iteration, self.seconds, objective))

    def prove(self, bound: float) -> None:
        """Note a value that no solution can beat. The tightest one is kept."""
        if self.bound is None or self._sign * bound < self._sign * self.bound:
            self.bound = bound

    def count(self, figure: str, amount: float) -> None:
        """Adds to a figure of the summary."""
        self.figures[figure] = round(self.figures.get(figure, 0) + amount, 3)

    def exhaust(self, by_iterations: bool) -> None:
        """For a solver that was given the limits, and may stop just short of the deadline."""
        if by_iterations:
            self.iteration = self.limits.iterations or 0
        else:
            self.limits = self.limits._replace(seconds=self.seconds)

    @contextmanager
    def part(self, share: float, objective_so_far: float | None) -> Iterator["Monitor"]:
        """For a search that adds to this one, with a share of what is left of its limits.

        Without an objective so far, only its iterations count.
        """
        seconds, iterations, stall = self.limits
        limits = Limits(
            None if seconds is None else share * self.seconds_left,
            None if iterations is None else math.ceil(share * (iterations - self.iteration)),
            stall,
        )
        part = _Part(self, limits, objective_so_far)
        yield part
        self.interrupted |= part.interrupted

    @contextmanager
    def aside(self, share: float, iterations: int | None = None) -> Iterator["Monitor"]:
        """For work that takes a share of the time left, and counts its iterations apart."""
        seconds = None if self.limits.seconds is None else share * self.seconds_left
        aside = Monitor(Limits(seconds, iterations), maximize=self._sign > 0, clock=self._clock)
        aside.interrupted = self.interrupted
        yield aside
        self.interrupted |= aside.interrupted

    def mean_seconds(self) -> dict[str, float]:
        return {part: seconds / count for part, (seconds, count) in self._spent.items()}

    @contextmanager
    def timing(self, part: str) -> Iterator[None]:
        started, (seconds, count) = self._clock(), self._spent.get(part, (0.0, 0))
        yield
        self._spent[part] = (seconds + self._clock() - started, count + 1)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For compiling, which the time limit leaves out."""
        started = self._clock()
        yield
        self.excuse(self._clock() - started)

    def excuse(self, seconds: float) -> None:
        self._started += seconds

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Ctrl-C ends the block, and the search, but not the program: the best plan is kept."""
        try:
            yield
        except KeyboardInterrupt:
            self.interrupted = True


class _Part(Monitor):
    def __init__(self, whole: Monitor, limits: Limits, objective_so_far: float | None) -> None:
        super().__init__(limits, maximize=whole._sign > 0, clock=whole._clock)
        self._whole, self._objective_so_far, self._spent = whole, objective_so_far, whole._spent
        self.listener, self.interrupted = whole.listener, whole.interrupted
        self.figures = whole.figures

    def record(self, objective: float | None, iterations: int = 1) -> None:
        self._advance(objective, iterations)
        so_far = self._objective_so_far
        total = None if objective is None or so_far is None else round(so_far + objective, 9)
        self._whole.record(total, iterations)

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._whole.paused(), super().paused():
            yield
