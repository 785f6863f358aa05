"""The temperature and the prices over a run. Costs are in slots of one robot's travel."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from lto.annealing.cooling import geometric_between
from lto.arrays import Floats, totals
from lto.problems.sorting.annealer import state
from lto.problems.sorting.annealer.state import Wave
from lto.problems.sorting.annealer.steps import Climate
from lto.problems.sorting.fleet import pickups_for
from lto.problems.sorting.indexed import Allocation, IndexedInstance

RESOLUTION = 1000


class Tuning(NamedTuple):
    """Tuned on waves that no benchmark uses. Pairs are passed through geometrically."""

    hot: float = 3.0
    cold: float = 0.4
    first_overlap_price: float = 2.0
    last_overlap_price: float = 12.0
    first_clash_price: float = 0.2
    last_clash_price: float = 3.0
    rent: float = 0.7
    least_share: float = 0.03  # Of the pieces that lie beyond a point, which sets its price.
    least_weight: float = 0.15
    learning_rate: float = 0.1

    # The end of a run anneals the makespan itself. Each such step simulates the whole wave.
    finish_share: float = 0.15
    small_wave: float = 150.0  # In pieces. Smaller waves spend more of the run on that.
    finish_hot: float = 1.2
    finish_cold: float = 0.3
    finish_slot_cost: float = 1.0  # For each robot.


class Cooling:
    """Progress runs from 0 when hot to 1 when cold."""

    def __init__(self, indexed: IndexedInstance, wave: Wave, tuning: Tuning) -> None:
        self._indexed, self._wave, self._tuning = indexed, wave, tuning
        self._smallness = min(1.0, tuning.small_wave / len(indexed.sequence)) ** 2
        self._finish_from = 1 - max(tuning.finish_share, 0.7 * self._smallness)
        self._weights: Floats | None = None

    def is_finishing(self, progress: float) -> bool:
        return progress >= self._finish_from

    def climate(self, progress: float) -> tuple[Climate, Floats]:
        """With the cost of each entry of the tally."""
        tuning, weights = self._tuning, np.zeros(state.TALLY_LENGTH)
        weights[state.TRAVEL] = 1 / RESOLUTION
        if self.is_finishing(progress):
            share = (progress - self._finish_from) / (1 - self._finish_from)
            heat = geometric_between(
                tuning.finish_hot * (1 + 3 * self._smallness), tuning.finish_cold, share
            )
            return Climate(heat, tuning.finish_slot_cost * self._indexed.floor.robots), weights
        share = progress / self._finish_from
        overlap_price = geometric_between(
            tuning.first_overlap_price, tuning.last_overlap_price, share
        )
        weights[state.OVERLAP] = overlap_price / RESOLUTION
        weights[state.CLASHES] = geometric_between(
            tuning.first_clash_price, tuning.last_clash_price, share
        )
        weights[state.RENT] = tuning.rent * (1 - share) / RESOLUTION
        return Climate(geometric_between(tuning.hot, tuning.cold, share)), weights

    def steer(self, allocation: Allocation) -> None:
        """Trips weigh more where robots are scarce, and points where more pieces lie beyond."""
        found, rate = self._scarcity(allocation), self._tuning.learning_rate
        self._weights = (
            found if self._weights is None else (1 - rate) * self._weights + rate * found
        )
        self._wave.piece_weight[:] = RESOLUTION * self._weights
        floor = self._indexed.floor
        served = totals(allocation.points, floor.sizes, len(floor.trips)).cumsum()
        beyond = np.maximum(1 - served / served[-1], self._tuning.least_share)
        used = min(len(floor.trips), allocation.points.max() + 2)
        slope = max(1, floor.trips[used - 1] - floor.trips[0]) / max(1, used - 1)
        self._wave.point_price[:] = np.ceil(RESOLUTION * slope * beyond)

    def _scarcity(self, allocation: Allocation) -> Floats:
        """By piece: how much of a longer trip the pieces behind it would have to wait for."""
        robots, trips = self._indexed.floor.robots, self._indexed.trips(allocation)
        waits = np.diff(pickups_for(self._indexed, trips).slots, prepend=0) > 1
        scarcity = np.minimum(1, 3 * uniform_filter1d(waits.astype(float), 4 * robots + 40))
        scarcity[-robots:] = 0
        return np.asarray(np.maximum(scarcity / (scarcity.max() or 1), self._tuning.least_weight))
