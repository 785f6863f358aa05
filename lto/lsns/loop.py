"""The search loop, Algorithm 1 of the paper: select a neighbourhood, repair it, and repeat.

On several cores, a few repairs are under way at once. Their results are taken in the sequence in
which they were selected, and each selection sees the same results whichever thread is quicker. So
equal seeds and workers give equal plans.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Generic, NamedTuple, Self

import numpy as np

from lto.lsns.crew import Crew, crew_of
from lto.lsns.failures import Failures
from lto.lsns.own_features import with_own_features
from lto.lsns.sizes import Sizes
from lto.lsns.space import AnchorT, Neighbourhood, Repair, Size, SolutionT, Space
from lto.lsns.tabu import Tabu
from lto.lsns.turns import InRotation, Operator, Rota, Selector, Turn
from lto.runtime.cp_sat_parameters import users_parameters
from lto.runtime.effort import Effort, random_seed
from lto.runtime.job import Job
from lto.runtime.metering import Meter, metered
from lto.runtime.monitor import Monitor
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings


class Iteration(NamedTuple, Generic[SolutionT, AnchorT]):
    """The neighbourhood that one iteration selected, and what its repair gave."""

    neighbourhood: Neighbourhood[AnchorT]
    repair: Repair[SolutionT]


class _Report(NamedTuple, Generic[SolutionT]):
    """A repair, with the `work` of CP-SAT and the `seconds` that it took."""

    repair: Repair[SolutionT]
    work: float
    seconds: float


class _UnderWay(NamedTuple, Generic[SolutionT, AnchorT]):
    """A neighbourhood of the solution `base`, which is that after the iteration `as_of`.

    `report` waits for its repair, if it gets one.
    """

    operator: Operator
    size: Size
    base: SolutionT
    as_of: int
    neighbourhood: Neighbourhood[AnchorT]
    report: Callable[[], _Report[SolutionT]] | None


class Search(Generic[SolutionT, AnchorT]):
    """A search of one `space`, in which `select` chooses each neighbourhood.

    Methods such as ``lto`` and ``random`` differ in their selector, and in nothing else. In place
    of a selector, a `Rota` may give the turns to several. More `workers` than one are only used if
    the space has a method ``merge``.
    """

    def __init__(
        self,
        space: Space[SolutionT, AnchorT],
        select: Selector[SolutionT, AnchorT] | Rota,
        rng: np.random.Generator,
        settings: SearchSettings = DEFAULT_SEARCH,
        workers: int = 1,
    ) -> None:
        self._space = space
        self._rota = select if isinstance(select, Rota) else InRotation(select, space.shapes)
        self._rng = rng
        self._settings = settings
        self._merge = getattr(space, "merge", None)
        self._workers = workers if self._merge else 1
        self._sizes = Sizes(space.shapes, settings)
        self._tabu = Tabu(space.key_count, settings.tabu, getattr(space, "usual_gain", 1.0))
        self._failures = Failures(space.key_count)

    @classmethod
    def for_job(
        cls, space: Space[SolutionT, AnchorT], select: Selector[SolutionT, AnchorT] | Rota, job: Job
    ) -> Self:
        """With a job's seed, settings and cores, and the features that its user has added."""
        workers = job.workers if hasattr(space, "merge") else 1
        return cls(with_own_features(space, job.plugins), select, job.rng, job.search, workers)

    def run(self, solution: SolutionT, monitor: Monitor, enough: float | None = None) -> SolutionT:
        """Improve a solution until the `monitor` says stop, or its objective is `enough`."""
        under_way: deque[_UnderWay[SolutionT, AnchorT]] = deque()
        with monitor.interruptible(), self._crew(self._workers) as crew:
            monitor.record(self._space.objective(solution), iterations=0)
            while not monitor.stopped_by and not self._reaches(solution, enough):
                while len(under_way) < min(crew.capacity, monitor.iterations_left):
                    under_way.append(self._begin(solution, monitor, crew))

                oldest = under_way.popleft()
                repair = self._finish(oldest, monitor)
                if self._merge is None or solution is oldest.base:
                    solution = repair.solution
                else:
                    solution = self._merge(solution, oldest.base, repair.solution)
                monitor.record(self._space.objective(solution))
        return solution

    def step(self, solution: SolutionT, monitor: Monitor) -> Iteration[SolutionT, AnchorT]:
        """Select and repair once. The `monitor` gives the deadline, and times both parts."""
        with self._crew(workers=1) as crew:
            begun = self._begin(solution, monitor, crew)
            return Iteration(begun.neighbourhood, self._finish(begun, monitor))

    def repair(
        self,
        solution: SolutionT,
        neighbourhood: Neighbourhood[AnchorT],
        deadline: float = math.inf,
        seed: int = 0,
    ) -> Repair[SolutionT]:
        """Plan a neighbourhood afresh, with the work and CP-SAT's parameters that are set."""
        effort = Effort(self._settings.repair_work, deadline, seed)
        with users_parameters(self._settings.cp_sat):
            return self._space.repair(solution, neighbourhood.anchor, neighbourhood.keys, effort)

    @contextmanager
    def _crew(self, workers: int) -> Iterator[Crew]:
        """Repairs that are dropped at the end of the block let go of their anchors."""
        try:
            with crew_of(workers) as crew:
                yield crew
        finally:
            self._tabu.release_all()

    def _begin(
        self, solution: SolutionT, monitor: Monitor, crew: Crew
    ) -> _UnderWay[SolutionT, AnchorT]:
        """Select a neighbourhood, and hand it to the crew."""
        operator = self._rota.next(self._rng)
        size = self._sizes.of(operator.shape)
        turn = Turn(size=size, tabu=self._tabu, rng=self._rng, deadline=monitor.deadline)
        with monitor.timing("select"):
            neighbourhood = operator.select(self._space, solution, turn)
        self._tabu.remember(neighbourhood)
        self._tabu.hold(neighbourhood)

        repair = partial(
            self.repair, solution, neighbourhood, monitor.deadline, random_seed(self._rng)
        )
        report = None
        if not self._failures.would_fail_again(neighbourhood, size.shape):
            report = crew.begin(partial(_reported, repair, Meter(halt=crew.halt)))
        return _UnderWay(
            operator=operator,
            size=size,
            base=solution,
            as_of=self._failures.iteration,
            neighbourhood=neighbourhood,
            report=report,
        )

    def _finish(self, begun: _UnderWay[SolutionT, AnchorT], monitor: Monitor) -> Repair[SolutionT]:
        """Wait for a repair, and learn from it."""
        self._failures.count_iteration()
        if begun.report is None:
            repair = Repair(solution=begun.base, gain=0, proven=True)
            work = 0.0
        else:
            repair, work, seconds = begun.report()
            monitor.add_timing("repair", seconds)
            # A space may change a solution in place.
            if repair.gain or repair.solution is not begun.base:
                self._failures.note_change(begun.neighbourhood)
            elif repair.proven:
                self._failures.note_failure(begun.neighbourhood, begun.size.shape, begun.as_of)

        self._tabu.release(begun.neighbourhood)
        self._sizes.adapt(begun.size, solved_in_time=repair.proven)
        self._rota.learn(begun.operator, repair.gain, work)
        return repair

    def _reaches(self, solution: SolutionT, enough: float | None) -> bool:
        return enough is not None and self._space.objective(solution) == enough


def _reported(repair: Callable[[], Repair[SolutionT]], meter: Meter) -> _Report[SolutionT]:
    started = time.monotonic()
    with metered(meter):
        repaired = repair()
    return _Report(repair=repaired, work=meter.work, seconds=time.monotonic() - started)
