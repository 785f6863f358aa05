"""A chain on each core, cooled together, with the weaker ones restarted from the strongest."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from lto.annealing.compiler.kernels import compile_ahead
from lto.annealing.old_rounds import Rounds
from lto.problems.sorting.annealer import state
from lto.problems.sorting.annealer.cooling import Cooling, Tuning
from lto.problems.sorting.annealer.state import Chain
from lto.problems.sorting.annealer.steps import Climate, run_steps
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.orders_to_points import reseat
from lto.problems.sorting.planning import Incumbent, start_of
from lto.runtime.job import Job

TUNING = Tuning()
MEETINGS = 10


def anneal(indexed: IndexedInstance, job: Job) -> Allocation:
    annealer = _Annealer(indexed, job)
    with job.monitor.interruptible():
        annealer.run()
    return annealer.best.allocation


class _Annealer:
    def __init__(self, indexed: IndexedInstance, job: Job) -> None:
        self._indexed, self._monitor, wave = indexed, job.monitor, state.wave_of(indexed)
        self._chains = [state.empty_chain(indexed, wave, rng) for rng in job.rng.spawn(job.workers)]
        self._rounds = Rounds(job.monitor, job.workers)
        self._cooling = Cooling(indexed, wave, TUNING)
        self.best = start_of(indexed, job)
        self._restart_from(self.best.allocation)
        with job.monitor.paused():
            compile_ahead(partial(self._advance, Climate(1.0), 0, 0), job.monitor.listener.note)

    def run(self) -> None:
        stage, latest = (0, False), self.best
        with ThreadPoolExecutor(len(self._chains)) as pool:
            while not (self._monitor.stopped_by or self.best.is_optimal(self._monitor)):
                progress, earlier = self._rounds.cooling, stage
                stage = int(MEETINGS * progress), self._cooling.is_finishing(progress)
                if stage[1] and not earlier[1]:
                    self._restart_from(self.best.allocation)
                elif stage != earlier:
                    self._restart_from(state.allocation_of(self._leader()))
                self._cooling.steer(latest.allocation)
                steps = self._round(pool, progress)
                latest = min(map(self._valid_copy, self._chains))
                self.best = min(self.best, latest)
                self.best.report(self._monitor, steps)

    def _round(self, pool: ThreadPoolExecutor, progress: float) -> int:
        climate, weights = self._cooling.climate(progress)
        for chain in self._chains:
            chain.weights[:] = weights
        return self._rounds.run(pool, partial(self._advance, climate))

    def _advance(self, climate: Climate, chain: int, steps: int) -> int:
        return run_steps(self._chains[chain], steps, climate, self._rounds.halt)

    def _valid_copy(self, chain: Chain) -> Incumbent:
        """The chain's record, if it has set one, or else its plan with every clash mended."""
        if chain.best_makespan[0] < self.best.makespan:
            now, chain.journal.memory[:] = chain.journal.memory.copy(), chain.best
            allocation, chain.journal.memory[:] = state.allocation_of(chain), now
        else:
            allocation = state.allocation_of(chain)
        return Incumbent(self._indexed, reseat(self._indexed, allocation))

    def _leader(self) -> Chain:
        return min(self._chains, key=lambda chain: float(np.dot(chain.weights, chain.state.tally)))

    def _restart_from(self, allocation: Allocation) -> None:
        for chain in self._chains:
            state.lay_out(chain, allocation)
