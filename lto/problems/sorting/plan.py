"""A plan, as plain data."""

from dataclasses import dataclass
from typing import NamedTuple

from lto.problems.sorting.instance import Instance


class Delivery(NamedTuple):
    """A robot picks a piece up in `slot`, for an order at a point. All numbers count from 1."""

    piece: int
    order: str
    point: str
    robot: int
    slot: int


@dataclass(frozen=True)
class Plan:
    deliveries: tuple[Delivery, ...] = ()


def makespan(instance: Instance, plan: Plan) -> int:
    return max((delivery.slot for delivery in plan.deliveries), default=0)


def spreads(plan: Plan) -> dict[str, tuple[int, int]]:
    """Each order's first piece and its last."""
    found: dict[str, tuple[int, int]] = {}
    for piece, order, *_ in plan.deliveries:
        first, last = found.get(order, (piece, piece))
        found[order] = min(first, piece), max(last, piece)
    return found


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """What a planner wants to know about a plan, besides its makespan."""
    pieces = len(plan.deliveries)
    return {
        "throughput_loss": round(makespan(instance, plan) / pieces - 1, 4) if pieces else 0.0,
        "travel": sum(instance.points[delivery.point] for delivery in plan.deliveries),
        "total_spread": sum(last - first + 1 for first, last in spreads(plan).values()),
        "points_used": len({delivery.point for delivery in plan.deliveries}),
    }
