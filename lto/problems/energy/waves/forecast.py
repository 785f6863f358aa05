"""What the next wave may hold. A *scenario* is one guess at it: a wave of random orders."""

from collections.abc import Iterator

import numpy as np

from lto.arrays import Floats, Ints, ints
from lto.problems.energy.indexed import IndexedInstance, Wave, WavePlan
from lto.problems.energy.waves.first_picking import greedy_picking

# Each SKU counts as ordered so many times more than it was, so that unseen ones have a chance.
UNSEEN_WEIGHT = 0.5

_MOST_DRAWS_PER_SCENARIO = 5


class Forecast:
    """A distribution of orders.

    Their sizes are those of the orders seen so far. Their SKUs follow the instance's ``demand`` or,
    if it has none, the orders seen so far.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        self._indexed = indexed
        self._order_sizes: list[int] = []
        self._times_ordered = np.full(len(indexed.sku_numbers), UNSEEN_WEIGHT)

    def observe(self, orders: list[Ints]) -> None:
        """Learn from orders that have arrived, each given as its SKUs."""
        for skus in orders:
            self._order_sizes.append(len(skus))
            self._times_ordered[skus] += 1

    @property
    def shares(self) -> Floats:
        """By SKU: its expected share of all order lines."""
        demand = self._indexed.demand
        weights = demand if demand.any() else self._times_ordered
        return np.asarray(weights / weights.sum())

    def chances(self, order_count: int) -> Floats:
        """By SKU: the chance that a wave of so many orders wants it, if its lines are Poisson."""
        expected_lines = order_count * np.mean(self._order_sizes) * self.shares
        return np.asarray(-np.expm1(-expected_lines))

    def scenarios(self, previous: WavePlan, count: int, rng: np.random.Generator) -> Iterator[Wave]:
        """Draw up to `count` waves that could follow a planned one, and pick as many orders.

        A draw for which the greedy rule finds no picking is passed over, so there may be fewer.
        """
        found = 0
        for _ in range(_MOST_DRAWS_PER_SCENARIO * count):
            orders = self._draw_orders(previous.wave.quota, rng)
            scenario = Wave(
                indexed=self._indexed,
                number=previous.wave.number + 1,
                pod_slot=previous.pod_slot,
                orders=orders,
                order_ids=[],
                quota=len(orders),
            )
            if greedy_picking(scenario) is not None:
                yield scenario
                found += 1
                if found == count:
                    return

    def _draw_orders(self, order_count: int, rng: np.random.Generator) -> list[Ints]:
        shares = self.shares
        # An order's SKUs differ, so it can't have more lines than there are SKUs in demand.
        sizes = rng.choice(self._order_sizes, order_count).clip(max=np.count_nonzero(shares))
        return [ints(rng.choice(len(shares), size, replace=False, p=shares)) for size in sizes]
