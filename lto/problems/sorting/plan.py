"""A plan as plain data, and the figures that sum it up."""

from dataclasses import dataclass
from typing import NamedTuple

from lto.problems.sorting.instance import Instance


class Delivery(NamedTuple):
    """One robot's trip with one piece: a row of ``deliveries.csv``.

    Attributes
    ----------
    piece
        Its place in the sequence of arrival, from 1.
    order
        The id of the order that gets it.
    point
        The id of that order's collection point.
    robot
        The number of the robot that carries it, from 1.
    slot
        When the robot picks it up, from 1.
    """

    piece: int
    order: str
    point: str
    robot: int
    slot: int


@dataclass(frozen=True)
class Plan:
    """How a wave is sorted: a delivery for each piece, in any sequence."""

    deliveries: tuple[Delivery, ...] = ()


class Spread(NamedTuple):
    """The numbers of an order's first piece and its last."""

    first: int
    last: int

    @property
    def length(self) -> int:
        """How many pieces it covers, with both ends and those of other orders."""
        return self.last - self.first + 1


def makespan(instance: Instance, plan: Plan) -> int:
    """The slot of the last pickup, which is the objective. The last trip doesn't count."""
    return max((delivery.slot for delivery in plan.deliveries), default=0)


def spreads(plan: Plan) -> dict[str, Spread]:
    """The spread of each order that gets a piece, by id."""
    pieces: dict[str, list[int]] = {}
    for delivery in plan.deliveries:
        pieces.setdefault(delivery.order, []).append(delivery.piece)
    return {order: Spread(first=min(own), last=max(own)) for order, own in pieces.items()}


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """What a planner wants to know about a plan, besides its makespan.

    The throughput loss is the share by which the makespan exceeds a slot for each piece.
    The travel is the sum of all round trips, in slots.
    """
    pieces = len(plan.deliveries)
    return {
        "throughput_loss": round(makespan(instance, plan) / pieces - 1, 4) if pieces else 0.0,
        "travel": sum(instance.points[delivery.point] for delivery in plan.deliveries),
        "total_spread": sum(spread.length for spread in spreads(plan).values()),
        "points_used": len({delivery.point for delivery in plan.deliveries}),
    }
