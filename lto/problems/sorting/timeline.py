"""How a valid plan unfolds, piece by piece, for reports and studies to draw."""

from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Plan, spreads


class Timeline(NamedTuple):
    """The state of the sorter at each pickup.

    Attributes
    ----------
    slots
        By piece: the slot of its pickup.
    open_points
        By piece: how many points hold an open order, its own included.
    busy_robots
        By piece: how many robots are under way, its own included.
    """

    slots: Ints
    open_points: Ints
    busy_robots: Ints

    @classmethod
    def of(cls, instance: Instance, plan: Plan) -> "Timeline":
        """Follow a plan that keeps every rule."""
        deliveries = sorted(plan.deliveries)
        pieces = np.arange(1, len(deliveries) + 1)

        order_spreads = spreads(plan).values()
        first_pieces = ints(sorted(spread.first for spread in order_spreads))
        last_pieces = ints(sorted(spread.last for spread in order_spreads))
        orders_begun = np.searchsorted(first_pieces, pieces, "right")
        orders_complete = np.searchsorted(last_pieces, pieces, "left")

        slots = ints([delivery.slot for delivery in deliveries])
        trips = ints([instance.points[delivery.point] for delivery in deliveries])
        trips_complete = np.searchsorted(np.sort(slots + trips), slots, "right")

        return cls(
            slots=slots,
            open_points=orders_begun - orders_complete,
            busy_robots=pieces - trips_complete,
        )

    @property
    def handovers(self) -> Ints:
        """By piece: the slots since the pickup before. It is 1 if a robot was ready."""
        return np.diff(self.slots, prepend=0)
