"""A chain on each core, cooled together, with the weaker ones restarted from the strongest."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from lto.arrays import ints
from lto.problems.pods.annealer.schedules import load, schedule_of
from lto.problems.pods.annealer.state import UNITS, Chain, build_index, empty_chain
from lto.problems.pods.annealer.steps import run_steps
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.layout import Layout
from lto.problems.pods.schedule import Schedule
from lto.search.job import Job
from lto.search.kernels import compile_ahead
from lto.search.workspace import JournalFull

# Temperature, progress and stopping rules are looked at between rounds.
FEWEST_ROUNDS = 100
LONGEST_ROUND_S = 0.05
STEPS_PER_COUNTED_ROUND = 10_000
MEETINGS = 10
# Without a limit on time or iterations, each cooling takes this many steps, and then starts over.
STEPS_PER_OPEN_COOLING = 1_000_000


def anneal(layout: Layout, job: Job) -> Schedule:
    annealer = Annealer(layout, job)
    with job.monitor.interruptible():
        annealer.run()
    return annealer.best()


class Annealer:
    """An iteration is one step of every chain."""

    def __init__(self, layout: Layout, job: Job, tuning: Tuning = Tuning()) -> None:
        self._monitor, self._tuning, index = job.monitor, tuning, build_index(layout)
        self._chains = [
            empty_chain(layout, index, tuning, rng) for rng in job.rng.spawn(job.workers)
        ]
        self._empty = self._chains[0].journal.memory.copy()
        self._halt = ints([0])
        with job.monitor.paused():
            compile_ahead(self._touch_kernels, job.monitor.listener.note)
        if job.start == "greedy":
            from lto.problems.pods.lsns.greedy import greedy

            self.adopt(greedy(layout, job.monitor).schedule())
        self._meet()
        job.monitor.record(self._best_units(), iterations=0)

    def run(self, between_rounds: Callable[[], None] = lambda: None) -> None:
        with ThreadPoolExecutor(len(self._chains)) as pool:
            while not self._monitor.stopped_by:
                meetings = int(MEETINGS * self.cooling)
                steps = self._round(pool)
                self._monitor.record(self._best_units(), steps)
                if int(MEETINGS * self.cooling) != meetings:
                    self._meet()
                between_rounds()

    @property
    def cooling(self) -> float:
        """From 0 when hot to 1 when cold."""
        monitor = self._monitor
        if monitor.limits.seconds is None and monitor.limits.iterations is None:
            return monitor.iteration / STEPS_PER_OPEN_COOLING % 1
        return monitor.share_done

    def current(self) -> Schedule:
        return schedule_of(self._leader())

    def adopt(self, schedule: Schedule) -> None:
        """The leading chain goes on from this schedule."""
        chain = self._leader()
        chain.journal.memory[:] = self._empty
        load(chain, schedule)
        if schedule.units > chain.best[UNITS]:
            chain.best[:] = chain.journal.memory

    def best(self) -> Schedule:
        """Ends the search: a chain is set back to the best plan."""
        chain = max(self._chains, key=lambda chain: chain.best[UNITS])
        chain.journal.memory[:] = chain.best
        return schedule_of(chain)

    def _round(self, pool: ThreadPoolExecutor) -> int:
        """With a limit on iterations, the clock never shapes a round, so the run repeats exactly."""
        monitor, (hot, cold) = self._monitor, self._tuning[:2]
        seconds, steps = monitor.deadline - time.monotonic(), monitor.iterations_left
        if monitor.limits.iterations is not None:
            steps = min(
                steps, math.ceil(monitor.limits.iterations / FEWEST_ROUNDS), STEPS_PER_COUNTED_ROUND
            )
        elif monitor.limits.seconds is not None:
            seconds = min(seconds, LONGEST_ROUND_S, monitor.limits.seconds / FEWEST_ROUNDS)
        else:
            steps = min(steps, STEPS_PER_COUNTED_ROUND)
        temperature = hot * (cold / hot) ** self.cooling
        self._halt[0] = 0
        try:
            running = [
                pool.submit(self._advance, k, int(min(steps, 2**62)), temperature)
                for k in range(len(self._chains))
            ]
            wait(running, timeout=seconds if seconds < math.inf else None)
        finally:
            self._halt[0] = 1
        return max(future.result() for future in running)

    def _advance(self, k: int, steps: int, temperature: float) -> int:
        while True:
            chain = self._chains[k]
            try:
                return run_steps(chain, steps, temperature, self._halt)
            except JournalFull:
                self._chains[k] = chain._replace(journal=chain.journal.enlarged())

    def _leader(self) -> Chain:
        return max(self._chains, key=lambda chain: chain.work.tally[UNITS])

    def _meet(self) -> None:
        leader = self._leader()
        for chain in self._chains:
            chain.journal.memory[:] = leader.journal.memory

    def _best_units(self) -> int:
        return max(int(chain.best[UNITS]) for chain in self._chains)

    def _touch_kernels(self) -> None:
        load(self._chains[0], Schedule())
        run_steps(self._chains[0], 0, 1.0, self._halt)
