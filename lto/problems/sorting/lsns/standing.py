"""An allocation that is being searched, with what features and repairs want to know of it."""

from lto.problems.sorting.layout import Allocation, Layout
from lto.problems.sorting.planning import Incumbent


class Standing:
    """Repairs lower the travel, which the makespan follows only roughly, so the best is kept."""

    def __init__(self, layout: Layout, allocation: Allocation, best: Incumbent | None) -> None:
        self.allocation, here = allocation, Incumbent(layout, allocation)
        self.best = min(best or here, here)
        self.first, self.last = allocation.spreads()
        self.spreads, self.trips = self.last - self.first + 1, layout.floor.trips[allocation.points]
