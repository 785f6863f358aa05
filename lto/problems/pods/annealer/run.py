"""A chain on each core, cooled together, with the weaker ones restarted from the strongest."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from lto.annealing.compiler.kernels import compile_ahead
from lto.annealing.journal import JournalFull
from lto.annealing.old_rounds import Rounds
from lto.problems.pods.annealer import state
from lto.problems.pods.annealer.cooling import Climate, Cooling
from lto.problems.pods.annealer.prices import merit_of
from lto.problems.pods.annealer.schedules import load, schedule_of
from lto.problems.pods.annealer.state import PUNCTUALITY, UNITS, VISITS, Chain
from lto.problems.pods.annealer.steps import run_steps
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.preferences import Rank
from lto.problems.pods.schedule import Schedule, Start
from lto.runtime.job import Job

TUNING = Tuning()
MEETINGS = 10


def anneal(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    annealer = Annealer(indexed, job, start)
    with job.monitor.interruptible():
        annealer.run()
    return annealer.best()


class Annealer:
    """An iteration is one step of every chain."""

    def __init__(
        self, indexed: IndexedInstance, job: Job, start: Start, tuning: Tuning = TUNING
    ) -> None:
        self._monitor, index = job.monitor, state.build_index(indexed, tuning)
        rngs = job.rng.spawn(job.workers)
        self._chains = [state.empty_chain(indexed, index, tuning, rng) for rng in rngs]
        self._empty = self._chains[0].journal.memory.copy()
        self._cooling, self._rounds = Cooling(indexed, tuning), Rounds(job.monitor, job.workers)
        self._halt = self._rounds.halt
        with job.monitor.paused():
            compile_ahead(self._touch_kernels, job.monitor.listener.note)
        self.adopt(start())
        self._restart_from(self._chains[0])

    def run(self, after_strict_round: Callable[[], None] = lambda: None) -> None:
        with ThreadPoolExecutor(len(self._chains)) as pool:
            while not self._monitor.stopped_by:
                meetings = int(MEETINGS * self.cooling)
                self._cooling.steer(self.cooling, self._leader())
                climate = self._cooling.climate(self.cooling)
                steps = self._round(pool, climate)
                self._monitor.record(self._best_units(), steps)
                if int(MEETINGS * self.cooling) != meetings:
                    self._restart_from(self._leader())
                if climate.strict:
                    after_strict_round()

    @property
    def cooling(self) -> float:
        return self._rounds.cooling

    def current(self) -> Schedule:
        return schedule_of(self._leader())

    def adopt(self, schedule: Schedule) -> None:
        """The leading chain goes on from this schedule."""
        chain = self._leader()
        chain.journal.memory[:] = self._empty
        load(chain, schedule)
        # Without steps, this only keeps the plan if it is the best so far.
        run_steps(chain._replace(last_period=chain.floor.periods), 0, 1.0, False, self._halt)
        self._monitor.record(self._best_units(), iterations=0)

    def best(self) -> Schedule:
        """Ends the search: a chain is set back to the best plan."""
        chain = max(self._chains, key=_best_rank)
        chain.journal.memory[:] = chain.best
        return schedule_of(chain)

    def _round(self, pool: ThreadPoolExecutor, climate: Climate) -> int:
        self._chains = [c._replace(last_period=climate.last_period) for c in self._chains]
        for chain in self._chains:
            chain.weights[:] = climate.weights
        return self._rounds.run(pool, partial(self._advance, climate))

    def _advance(self, climate: Climate, k: int, steps: int) -> int:
        while True:
            chain = self._chains[k]
            try:
                return run_steps(chain, steps, climate.temperature, climate.strict, self._halt)
            except JournalFull:
                self._chains[k] = chain._replace(journal=chain.journal.enlarged())

    def _leader(self) -> Chain:
        return max(self._chains, key=lambda chain: float(chain.weights @ chain.work.tally))

    def _restart_from(self, leader: Chain) -> None:
        for chain in self._chains:
            chain.journal.memory[:] = leader.journal.memory

    def _best_units(self) -> int:
        return int(max(self._chains, key=_best_rank).best[UNITS])

    def _touch_kernels(self) -> None:
        load(self._chains[0], Schedule())
        run_steps(self._chains[0], 0, 1.0, False, self._halt)


def _best_rank(chain: Chain) -> Rank:
    best = chain.best
    return Rank(merit_of(best), best[PUNCTUALITY], -chain.best_finish[0], -best[VISITS])
