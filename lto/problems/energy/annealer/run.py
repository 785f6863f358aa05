"""Annealing one wave, with a chain on each core."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import compile_ahead
from lto.annealing.old_rounds import Advance, Rounds
from lto.annealing.scalars import scalar
from lto.arrays import Ints
from lto.problems.energy.annealer.state import Chain, chain_at, facts_of
from lto.problems.energy.annealer.steps import Tuning, anneal_steps
from lto.problems.energy.first_picking import first_picking
from lto.problems.energy.indexed import Costs, Picking, Wave
from lto.runtime.job import Job

TUNING = Tuning()
SKETCH_STEPS = 30  # Times the square of the lines.


class Prices(NamedTuple):
    """The duals of the best parking."""

    returning: Ints  # By station: the cost of one more return.
    slots: Ints


def anneal(wave: Wave, costs: Costs, job: Job, start: Picking | None = None) -> Picking:
    """The monitor hears the costs, in thousands."""
    if not wave.quota:
        return first_picking(wave)
    monitor, facts, start = job.monitor, facts_of(wave, costs), start or first_picking(wave)
    chains = [chain_at(wave, facts, start, rng) for rng in job.rng.spawn(job.workers)]
    rounds, leader = Rounds(monitor, len(chains)), _appraised(chains[0])
    prices = leader.scratch.prices[start.pod_station[start.visitors], start.visitors]
    visit = max(1.0, prices.mean())

    def next_round() -> Advance:
        climate = TUNING.climate(rounds.cooling, visit)
        return lambda k, steps: anneal_steps(chains[k], steps, climate, rounds.halt)

    rounds.repeat(next_round, lambda: min(chain.best_cost.item() for chain in chains) / 1000)
    return min(chains, key=lambda chain: chain.best_cost[0]).best_picking


def sketch(wave: Wave, costs: Costs, job: Job, share: float, effort: float = 1) -> Picking:
    """A short run, which takes at most a share of the time and none of the iterations."""
    steps = round(effort * SKETCH_STEPS * min(100, wave.sizes.sum()) ** 2)
    with job.monitor.aside(share, iterations=steps) as monitor:
        return anneal(wave, costs, replace(job, monitor=monitor))


def prices_at(wave: Wave, picking: Picking) -> Prices:
    chain = chain_at(wave, facts_of(wave, wave.energies), picking, np.random.default_rng(0))
    return Prices(_appraised(chain).scratch.marginal, chain.scratch.slot_price)


def compile_annealer(wave: Wave, job: Job) -> None:
    with job.monitor.paused():
        compile_ahead(lambda: prices_at(wave, first_picking(wave)), job.monitor.listener.note)


def _appraised(chain: Chain) -> Chain:
    anneal_steps(chain, 0, TUNING.climate(0, 1), scalar())
    return chain
