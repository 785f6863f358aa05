"""``method=wait-and-see``: the matheuristic, once all orders have arrived (section 6.5.2).

The orders then form one *backlog*. Each wave may take any of them, but only as many as arrived in
its turn, so orders that want the same pods can be picked together.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from lto.arrays import NONE
from lto.errors import InputError
from lto.problems.energy import SolveKeys
from lto.problems.energy.baselines.matheuristic import run as matheuristic
from lto.problems.energy.indexed import Wave, WavePlan
from lto.problems.energy.limits import MOST_ORDERS_IN_A_WAVE
from lto.problems.energy.waves.in_turn import WaveSequence
from lto.runtime.job import Job


def plan_waves(waves: list[Wave], job: Job[SolveKeys]) -> Iterable[WavePlan]:
    """Plan W waves as waves W to 2W - 1, unless all orders arrive in the first."""
    if not any(wave.orders for wave in waves[1:]):
        return matheuristic.plan_waves(waves, job)
    if sum(len(wave.orders) for wave in waves) > MOST_ORDERS_IN_A_WAVE:
        raise InputError(
            f"method={job.method} is for up to {MOST_ORDERS_IN_A_WAVE:,} orders in all"
        )

    waited = len(waves) - 1
    late_waves = [replace(wave, number=wave.number + waited) for wave in waves]
    try:
        return list(_plan_from_backlog(late_waves, job))
    except InputError:
        # The orders that one wave left had no valid picking. The waves as they came do have one.
        return matheuristic.plan_waves(late_waves, job)


def _plan_from_backlog(waves: list[Wave], job: Job[SolveKeys]) -> Iterator[WavePlan]:
    orders = [order for wave in waves for order in wave.orders]
    order_ids = [order_id for wave in waves for order_id in wave.order_ids]
    sequence = WaveSequence(waves[0].indexed, len(waves), matheuristic.plan_wave, job)
    sequence.forecast.observe(orders)

    for wave in waves:
        wave_plan = sequence.plan_next(replace(wave, orders=orders, order_ids=order_ids))
        yield wave_plan

        left = np.flatnonzero(wave_plan.picking.order_station == NONE)
        orders = [orders[order] for order in left]
        order_ids = [order_ids[order] for order in left]
