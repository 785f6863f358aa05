"""A chain on each core, cooled together, with the weaker ones restarted from the strongest."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from lto.problems.pods.annealer import state
from lto.problems.pods.annealer.cooling import Climate, Cooling
from lto.problems.pods.annealer.prices import merit_of
from lto.problems.pods.annealer.schedules import load, schedule_of
from lto.problems.pods.annealer.state import PUNCTUALITY, UNITS, VISITS, Chain
from lto.problems.pods.annealer.steps import run_steps
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.layout import Layout
from lto.problems.pods.preferences import Rank
from lto.problems.pods.schedule import Schedule, Start
from lto.search.job import Job
from lto.search.kernels import compile_ahead
from lto.search.workspace import JournalFull, cell

TUNING = Tuning()
# Temperature, progress and stopping rules are looked at between rounds.
FEWEST_ROUNDS = 100
LONGEST_ROUND_S = 0.05
# Ending a round takes long in a large plan, so its rounds grow until that is a small share of them.
ENDING_SHARE, FEWEST_SLOW_ROUNDS, SLOWEST_ROUND_S = 0.05, 20, 0.5
MOST_STEPS_PER_ROUND = 50_000
MEETINGS = 10


def anneal(layout: Layout, job: Job, start: Start) -> Schedule:
    annealer = Annealer(layout, job, start)
    with job.monitor.interruptible():
        annealer.run()
    return annealer.best()


class Annealer:
    """An iteration is one step of every chain."""

    def __init__(self, layout: Layout, job: Job, start: Start, tuning: Tuning = TUNING) -> None:
        self._monitor, index = job.monitor, state.build_index(layout, tuning)
        rngs = job.rng.spawn(job.workers)
        self._chains = [state.empty_chain(layout, index, tuning, rng) for rng in rngs]
        self._empty, self._halt = self._chains[0].journal.memory.copy(), cell()
        self._cooling, self._ending_s = Cooling(layout, tuning), 0.0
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
        """From 0 when hot to 1 when cold. With only a limit on stall, it starts over that often."""
        seconds, iterations, stall = self._monitor.limits
        if stall and seconds is None and iterations is None:
            return self._monitor.iteration / stall % 1
        return self._monitor.share_done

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
        seconds, steps = self._round_length()
        self._chains = [c._replace(last_period=climate.last_period) for c in self._chains]
        for chain in self._chains:
            chain.weights[:] = climate.weights
        self._halt[0] = 0
        try:
            chains = range(len(self._chains))
            running = [pool.submit(self._advance, k, steps, climate) for k in chains]
            wait(running, timeout=seconds if seconds < math.inf else None)
        finally:
            self._halt[0] = 1
        halted = time.monotonic()
        steps = max(future.result() for future in running)
        self._ending_s = time.monotonic() - halted
        return steps

    def _round_length(self) -> tuple[float, int]:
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

    def _advance(self, k: int, steps: int, climate: Climate) -> int:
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
