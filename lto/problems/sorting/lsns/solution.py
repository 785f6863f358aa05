"""The allocation that the neighbourhood search is improving."""

from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.ranking import RankedAllocation


class Solution:
    """An allocation, with what features and repairs want to know of it.

    Repairs lower the travel, which the makespan follows only roughly. So a repair may raise the
    makespan, and each solution carries the best allocation on the way to it.

    Attributes
    ----------
    allocation
        The one that the next repair starts from.
    spreads
        Its orders' first and last pieces.
    order_trips
        By order: the round trip to its point, in slots.
    best
        The better of this allocation and `best_so_far`.
    """

    def __init__(
        self,
        indexed: IndexedInstance,
        allocation: Allocation,
        best_so_far: RankedAllocation | None = None,
    ) -> None:
        self.allocation = allocation
        self.spreads = allocation.spreads()
        self.order_trips = indexed.order_trips(allocation)

        ranked = RankedAllocation(indexed, allocation)
        self.best = ranked if best_so_far is None else min(best_so_far, ranked)
