"""How a valid plan unfolds, piece by piece."""

from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Plan, spreads


class Course(NamedTuple):
    """Each has an entry for every piece, as of its pickup."""

    slots: Ints
    open_points: Ints
    busy_robots: Ints  # The one that takes this piece included.

    @classmethod
    def of(cls, instance: Instance, plan: Plan) -> "Course":
        deliveries, count = sorted(plan.deliveries), np.arange(1, len(plan.deliveries) + 1)
        slots = ints([delivery.slot for delivery in deliveries])
        returns = np.sort(slots + ints([instance.points[it.point] for it in deliveries]))
        first, last = np.sort(ints([*spreads(plan).values()]).reshape(-1, 2), axis=0).T
        open_points = np.searchsorted(first, count, "right") - np.searchsorted(last, count)
        return cls(slots, open_points, count - np.searchsorted(returns, slots, "right"))

    @property
    def handovers(self) -> Ints:
        """The slots since the piece before. One is seamless."""
        return np.diff(self.slots, prepend=0)
