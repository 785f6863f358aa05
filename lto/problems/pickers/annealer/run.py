"""Annealing one batch from the nearest rule, with a chain on each core."""

import numpy as np

from lto.annealing.old_rounds import Advance, Rounds
from lto.problems.pickers.annealer.state import best_schedule, chains_at
from lto.problems.pickers.annealer.steps import Tuning, anneal_steps
from lto.problems.pickers.baselines.nearest import nearest
from lto.problems.pickers.indexed import Batch, Schedule
from lto.problems.pickers.instance import in_seconds
from lto.runtime.job import Job

TUNING = Tuning()


def anneal(batch: Batch, job: Job) -> Schedule:
    """A chain may overload its robots, at a price that rises while it does."""
    start, rounds = nearest(batch), Rounds(job.monitor, job.workers)
    chains, strictness = chains_at(start, job.rng.spawn(job.workers)), np.ones(job.workers)
    racks = batch.bin_rack[:, None], batch.bin_rack[:100]
    pick = batch.handling + 0.2 * batch.walks.between[racks].mean()

    def best() -> int:
        return min(start.makespan, *(chain.best_makespan.item() for chain in chains))

    def next_round() -> Advance:
        for k, chain in enumerate(chains):
            is_overloaded = (chain.state.robot_load.reshape(-1, 3) > batch.capacity).any()
            strictness[k] = np.clip(strictness[k] * (1.1 if is_overloaded else 0.95), 0.3, 100)
        climates = [TUNING.climate(rounds.cooling, pick, best(), it) for it in strictness.tolist()]
        return lambda k, steps: anneal_steps(chains[k], steps, climates[k], rounds.halt)

    rounds.repeat(next_round, lambda: in_seconds(best()))
    return best_schedule(batch, min(chains, key=lambda chain: chain.best_makespan[0]))
