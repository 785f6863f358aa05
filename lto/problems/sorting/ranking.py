"""Which of two allocations is better, and the one that a search starts from."""

from typing import NamedTuple

from lto.problems.sorting.assignments.pieces_to_robots import makespan_of
from lto.problems.sorting.baselines.dec import decompose
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.runtime.job import Job


class _Rank(NamedTuple):
    """Lower is better, and each field only breaks the ties of those before it."""

    overflow_pieces: int
    makespan: int
    travel: int


class RankedAllocation:
    """An allocation that can be compared with others, so that `min` gives the best.

    The best has the fewest pieces at overflow points, then the least makespan, and then the
    least travel.

    Attributes
    ----------
    allocation
        Each piece's order, and each order's point.
    makespan
        The slot of the last pickup, counting the trips to overflow points.
    fits
        Whether it uses no overflow point, and so gives a valid plan.
    """

    def __init__(self, indexed: IndexedInstance, allocation: Allocation) -> None:
        setup = indexed.setup
        overflows = allocation.order_point >= setup.point_count
        overflow_pieces = int(setup.order_sizes[overflows].sum())

        self.allocation = allocation
        self.makespan = makespan_of(indexed, allocation)
        self.fits = overflow_pieces == 0
        self._rank = _Rank(
            overflow_pieces=overflow_pieces,
            makespan=self.makespan,
            travel=indexed.travel(allocation),
        )

    def __lt__(self, other: "RankedAllocation") -> bool:
        return self._rank < other._rank

    @property
    def objective(self) -> int | None:
        """The makespan, or None if the allocation gives no valid plan."""
        return self.makespan if self.fits else None


def starting_allocation(indexed: IndexedInstance, job: Job) -> RankedAllocation:
    """Run the heuristic that ``start=`` names, and tell the monitor its makespan."""
    start = RankedAllocation(indexed, decompose(indexed, job.start, job.rng))
    job.monitor.record(start.objective, iterations=0)
    return start
