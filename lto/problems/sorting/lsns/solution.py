"""An allocation that is being searched, with what features and repairs want to know of it."""

from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.planning import Incumbent


class Standing:
    """Repairs lower the travel, which the makespan follows only roughly, so the best is kept."""

    def __init__(
        self, indexed: IndexedInstance, allocation: Allocation, best: Incumbent | None
    ) -> None:
        self.allocation, here = allocation, Incumbent(indexed, allocation)
        self.best = min(best or here, here)
        self.first, self.last = allocation.spreads()
        self.spreads, self.trips = (
            self.last - self.first + 1,
            indexed.floor.trips[allocation.points],
        )
