"""The weights that make the cost a better stand-in for the makespan.

A long trip only delays the wave where pieces wait for robots, so each piece's travel has a weight.
Holding a point only costs anything if it sends other pieces farther, so each point has one too.
"""

import numpy as np
from scipy.ndimage import uniform_filter1d

from lto.arrays import Floats, totals
from lto.problems.sorting.annealer.state import WEIGHT_SCALE, Weights
from lto.problems.sorting.annealer.tuning import Tuning
from lto.problems.sorting.assignments.pieces_to_robots import pickups_for
from lto.problems.sorting.indexed import Allocation, IndexedInstance


class WeightEstimator:
    """Keeps the weights in step with the allocations that the chains find.

    Attributes
    ----------
    weights
        The arrays that all chains share. They are zero until the first `update`.
    """

    def __init__(self, indexed: IndexedInstance, tuning: Tuning) -> None:
        self._indexed = indexed
        self._tuning = tuning
        self._mean_scarcity: Floats | None = None
        self.weights = Weights(
            by_piece=np.zeros(indexed.piece_count, np.int64),
            by_point=np.zeros_like(indexed.setup.point_trips),
        )

    def update(self, allocation: Allocation) -> None:
        """Learn from an allocation without clashes. No chain may be running."""
        self._update_piece_weights(allocation)
        self._update_point_weights(allocation)

    def _update_piece_weights(self, allocation: Allocation) -> None:
        scarcity = self._robot_scarcity(allocation)
        if self._mean_scarcity is None:
            self._mean_scarcity = scarcity
        else:
            rate = self._tuning.learning_rate
            self._mean_scarcity = (1 - rate) * self._mean_scarcity + rate * scarcity
        self.weights.by_piece[:] = WEIGHT_SCALE * self._mean_scarcity

    def _robot_scarcity(self, allocation: Allocation) -> Floats:
        """By piece, up to 1: how much of a longer trip the pieces behind it would wait for."""
        tuning = self._tuning
        robots = self._indexed.setup.robots
        slots = pickups_for(self._indexed, self._indexed.piece_trips(allocation)).slots
        waits = np.diff(slots, prepend=0) > 1

        window = tuning.window_pieces_per_robot * robots + tuning.window_pieces
        share_waiting = uniform_filter1d(waits.astype(float), window)
        scarcity = np.minimum(1, tuning.waiting_factor * share_waiting)
        # Nothing waits for a robot's last trip.
        scarcity[-robots:] = 0

        relative = scarcity / (scarcity.max() or 1)
        return np.asarray(np.maximum(relative, tuning.least_piece_weight))

    def _update_point_weights(self, allocation: Allocation) -> None:
        """Weigh a point by the share of pieces beyond it, times the trip from point to point."""
        trips = self._indexed.setup.point_trips
        point_pieces = totals(allocation.order_point, self._indexed.setup.order_sizes, len(trips))
        share_beyond = 1 - point_pieces.cumsum() / point_pieces.sum()
        share_beyond = np.maximum(share_beyond, self._tuning.least_share_beyond)

        # The mean is over the points in use, and one more.
        farthest = min(len(trips) - 1, allocation.order_point.max() + 1)
        slots_per_point = max(1, trips[farthest] - trips[0]) / max(1, farthest)
        self.weights.by_point[:] = np.ceil(WEIGHT_SCALE * slots_per_point * share_beyond)
