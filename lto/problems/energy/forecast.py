"""What the next wave may hold, from the instance's forecast and the orders seen so far."""

from collections.abc import Iterator

import numpy as np

from lto.arrays import Floats, Ints, ints
from lto.problems.energy.first_picking import greedy_picking
from lto.problems.energy.indexed import Floor, Step, Wave

UNSEEN_WEIGHT = 0.5  # Without a forecast, each SKU counts as ordered so much more often.
_DRAWS_PER_SCENARIO = 5


class Forecast:
    def __init__(self, floor: Floor) -> None:
        self._floor, self._sizes = floor, list[int]()
        self._counts = np.full(len(floor.skus), UNSEEN_WEIGHT)

    def see(self, orders: list[Ints]) -> None:
        for skus in orders:
            self._sizes.append(len(skus))
            self._counts[skus] += 1

    @property
    def shares(self) -> Floats:
        weights = self._floor.demand if self._floor.demand.any() else self._counts
        return np.asarray(weights / weights.sum())

    def chances(self, orders: int) -> Floats:
        """Of each SKU, that one of so many orders wants it."""
        return np.asarray(-np.expm1(-orders * np.mean(self._sizes) * self.shares))

    def scenarios(
        self, step: Step, orders: int, count: int, rng: np.random.Generator
    ) -> Iterator[Wave]:
        """Waves that could follow a step. Those without an easy plan are passed over."""
        shares = self.shares
        for _ in range(_DRAWS_PER_SCENARIO * count):
            sizes = rng.choice(self._sizes, orders).clip(max=np.count_nonzero(shares))
            lines = [ints(rng.choice(len(shares), size, False, shares)) for size in sizes]
            if greedy_picking(wave := Wave(self._floor, step.homes, lines, orders)):
                yield wave
                if not (count := count - 1):
                    return
