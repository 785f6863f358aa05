"""Where the pods of a picking go after their visits."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import linear_sum_assignment

from lto.arrays import Ints
from lto.problems.energy.indexed import Picking, Wave, WavePlan

# From a column of pods and a row of slots to the table of what each pair costs.
ParkingCost = Callable[[Ints, Ints], ArrayLike]


def park_nearest(wave: Wave, picking: Picking) -> WavePlan:
    """Give each pod in turn the open slot that is nearest to its station: section 4.2.1.

    The result depends on whose turn comes first, so pods go in the instance's sequence.
    """
    pod_slot = wave.pod_slot.copy()
    is_open = wave.open_slots(picking.visiting_pods)
    for pod in picking.visiting_pods:
        back_j = wave.indexed.back_j[picking.pod_station[pod]]
        slot = np.where(is_open, back_j, np.inf).argmin()
        pod_slot[pod] = slot
        is_open[slot] = False
    return WavePlan(wave=wave, picking=picking, pod_slot=pod_slot)


def park_cheapest(wave: Wave, picking: Picking) -> WavePlan:
    """Park the pods for the least energy in this wave."""

    def back_j(pods: Ints, slots: Ints) -> ArrayLike:
        return wave.indexed.back_j[picking.pod_station[pods], slots]

    return park(wave, picking, back_j)


def park(wave: Wave, picking: Picking, cost: ParkingCost) -> WavePlan:
    """Assign the visiting pods to the open slots, for the least total `cost`."""
    pods = picking.visiting_pods
    open_slots = np.flatnonzero(wave.open_slots(pods))
    _, chosen = linear_sum_assignment(cost(pods[:, None], open_slots))

    pod_slot = wave.pod_slot.copy()
    pod_slot[pods] = open_slots[chosen]
    return WavePlan(wave=wave, picking=picking, pod_slot=pod_slot)
