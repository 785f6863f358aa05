"""Where the pods of a picking go afterwards."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import linear_sum_assignment

from lto.arrays import Ints
from lto.problems.energy.indexed import Picking, Step, Wave


def park_nearest(wave: Wave, picking: Picking) -> Step:
    """The rule of section 4.2.1, pod by pod in the instance's sequence."""
    homes, is_open = wave.homes.copy(), wave.open_slots(picking.visitors)
    for pod in picking.visitors:
        homes[pod] = np.where(is_open, wave.floor.back_j[picking.pod_station[pod]], np.inf).argmin()
        is_open[homes[pod]] = False
    return Step(picking, homes)


def park_cheapest(wave: Wave, picking: Picking) -> Step:
    back_j = wave.floor.back_j
    return park(wave, picking, lambda pods, slots: back_j[picking.pod_station[pods], slots])


def park(wave: Wave, picking: Picking, cost: Callable[[Ints, Ints], ArrayLike]) -> Step:
    """An optimal assignment. `cost` gets a column of pods and a row of slots."""
    pods, homes = picking.visitors, wave.homes.copy()
    slots = np.flatnonzero(wave.open_slots(pods))
    homes[pods] = slots[linear_sum_assignment(cost(pods[:, None], slots))[1]]
    return Step(picking, homes)
