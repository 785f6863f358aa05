"""When a search stops, and the record of its progress."""

import math
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple


class Limits(NamedTuple):
    """A search stops at the first of these that it reaches. None is no limit.

    Attributes
    ----------
    seconds
        On the clock, without the time that compiling takes.
    iterations
        Repairs, or steps of each chain of an annealer.
    stall
        Iterations in a row without a better objective.
    """

    seconds: float | None = None
    iterations: int | None = None
    stall: int | None = None


class Progress(NamedTuple):
    """The best objective at one point of a search."""

    iteration: int
    seconds: float
    objective: float


class Listener:
    """Hears what a search is doing. This one ignores it all."""

    def note(self, message: str) -> None:
        """Hear a sentence for the user."""

    def progress(self, progress: Progress, share_done: float) -> None:
        """Hear where the search is. `share_done` runs from 0 to 1."""


class _Timings:
    """The seconds that each named part of an iteration has taken, and how often it ran."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)
        self.calls: Counter[str] = Counter()


class Monitor:
    """Tells a method when to stop, and keeps what the method reports.

    A method calls `record` after each iteration, and returns once `stopped_by` is set.

    Parameters
    ----------
    limits
        When to stop. The clock starts now.
    maximize
        Whether a higher objective is better.
    listener
        Hears of the progress.
    clock
        Gives the time in seconds.

    Attributes
    ----------
    iteration
        How many have been recorded.
    interrupted
        Whether Ctrl-C was pressed.
    bound
        The tightest value that `prove` was given.
    improvements
        Each new best objective, with its iteration and time.
    figures
        Measures of the search, by name, for the plan's summary.
    """

    def __init__(
        self,
        limits: Limits,
        *,
        maximize: bool,
        listener: Listener | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.limits = limits
        self.listener = listener or Listener()
        self.iteration = 0
        self.interrupted = False
        self.bound: float | None = None
        self.improvements: list[Progress] = []
        self.figures: dict[str, float] = {}
        self._maximize = maximize
        self._clock = clock
        self._started = clock()
        self._timings = _Timings()

    @property
    def seconds(self) -> float:
        """How long the search has run."""
        return self._clock() - self._started

    @property
    def deadline(self) -> float:
        """The clock's time at which the search must end. It may be infinite."""
        return math.inf if self.limits.seconds is None else self._started + self.limits.seconds

    @property
    def seconds_left(self) -> float:
        """Until the deadline, and never below zero."""
        return max(0.0, self.deadline - self._clock())

    @property
    def out_of_time(self) -> bool:
        """Whether the deadline has passed."""
        return self._clock() >= self.deadline

    @property
    def share_done(self) -> float:
        """From 0 to 1. It goes by iterations where they are limited, so that such runs repeat."""
        if self.limits.iterations is not None:
            return min(1.0, self.iteration / max(1, self.limits.iterations))
        if self.limits.seconds:
            return min(1.0, self.seconds / self.limits.seconds)
        return 0.0

    @property
    def iterations_left(self) -> float:
        """How many may run before a limit on iterations or on stall is reached."""
        last = math.inf if self.limits.iterations is None else self.limits.iterations
        if self.limits.stall is not None:
            improved = self.improvements[-1].iteration if self.improvements else 0
            last = min(last, improved + self.limits.stall)
        return last - self.iteration

    @property
    def stopped_by(self) -> str | None:
        """``"interrupt"``, ``"iterations"``, ``"stall"`` or ``"time"``, or None to go on."""
        if self.interrupted:
            return "interrupt"
        if self.iterations_left <= 0:
            return "iterations" if self.iteration == self.limits.iterations else "stall"
        return "time" if self.out_of_time else None

    def record(self, objective: float | None, iterations: int = 1) -> None:
        """Count so many `iterations`, after which the search has a plan of this `objective`.

        The objective is None while the search has no valid plan.
        """
        self._advance(objective, iterations)
        if self.improvements:
            best = self.improvements[-1].objective
            self.listener.progress(Progress(self.iteration, self.seconds, best), self.share_done)

    def prove(self, bound: float) -> None:
        """Note a value that no plan can beat. The tightest one is kept."""
        if self.bound is None or self._is_better(self.bound, than=bound):
            self.bound = bound

    def count(self, figure: str, amount: float) -> None:
        """Add `amount` to a figure of the summary."""
        self.figures[figure] = round(self.figures.get(figure, 0) + amount, 3)

    def exhaust(self, by_iterations: bool) -> None:
        """Note that a solver used up the iterations or else the time, if just short of its end."""
        if by_iterations:
            self.iteration = self.limits.iterations or 0
        else:
            self.limits = self.limits._replace(seconds=self.seconds)

    @contextmanager
    def part(self, share: float, objective_so_far: float | None) -> Iterator["Monitor"]:
        """A monitor for a search that plans one part of this one, such as a wave or a window.

        Parameters
        ----------
        share
            Its share of the time and the iterations that are left.
        objective_so_far
            That of the earlier parts, to which this part's is added for the record of the whole.
            With None, the whole only hears of the iterations.
        """
        iterations = self.limits.iterations
        if iterations is not None:
            iterations = math.ceil(share * (iterations - self.iteration))
        limits = Limits(self._share_of_time(share), iterations, self.limits.stall)
        part = _PartMonitor(self, limits, objective_so_far)
        yield part
        self.interrupted |= part.interrupted

    @contextmanager
    def aside(self, share: float, iterations: int | None = None) -> Iterator["Monitor"]:
        """A monitor for side work, with a `share` of the time left and `iterations` of its own."""
        limits = Limits(self._share_of_time(share), iterations)
        aside = Monitor(limits, maximize=self._maximize, clock=self._clock)
        aside.interrupted = self.interrupted
        yield aside
        self.interrupted |= aside.interrupted

    @contextmanager
    def timing(self, part: str) -> Iterator[None]:
        """Time the block, as one call of the named `part` of an iteration."""
        started = self._clock()
        yield
        self.add_timing(part, self._clock() - started)

    def add_timing(self, part: str, seconds: float) -> None:
        """Count one call of a part that was timed elsewhere, such as in another thread."""
        self._timings.seconds[part] += seconds
        self._timings.calls[part] += 1

    def mean_seconds(self) -> dict[str, float]:
        """Of each part that `timing` has seen."""
        timings = self._timings
        return {part: timings.seconds[part] / calls for part, calls in timings.calls.items()}

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock for the block. This is for compiling, which the time limit leaves out."""
        started = self._clock()
        yield
        self.excuse(self._clock() - started)

    def excuse(self, seconds: float) -> None:
        """Take so many `seconds` that have passed off the clock."""
        self._started += seconds

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Ctrl-C ends the block, and the search, but not the program: the best plan is kept."""
        try:
            yield
        except KeyboardInterrupt:
            self.interrupted = True

    def _advance(self, objective: float | None, iterations: int) -> None:
        self.iteration += iterations
        if objective is None:
            return
        if not self.improvements or self._is_better(objective, self.improvements[-1].objective):
            self.improvements.append(Progress(self.iteration, self.seconds, objective))

    def _is_better(self, objective: float, than: float) -> bool:
        return objective > than if self._maximize else objective < than

    def _share_of_time(self, share: float) -> float | None:
        return None if self.limits.seconds is None else share * self.seconds_left


class _PartMonitor(Monitor):
    """It has limits of its own, and passes all else on to the `whole`."""

    def __init__(self, whole: Monitor, limits: Limits, objective_so_far: float | None) -> None:
        super().__init__(
            limits, maximize=whole._maximize, listener=whole.listener, clock=whole._clock
        )
        self.interrupted = whole.interrupted
        self.figures = whole.figures
        self._timings = whole._timings
        self._whole = whole
        self._objective_so_far = objective_so_far

    def record(self, objective: float | None, iterations: int = 1) -> None:
        self._advance(objective, iterations)
        total = None
        if objective is not None and self._objective_so_far is not None:
            # The rounding takes off what adding in binary leaves behind.
            total = round(self._objective_so_far + objective, 9)
        self._whole.record(total, iterations)

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._whole.paused(), super().paused():
            yield
