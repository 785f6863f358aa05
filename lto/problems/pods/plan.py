"""A plan, as plain data."""

from dataclasses import dataclass
from typing import NamedTuple

from lto.problems.pods.instance import HOME, Instance


class Move(NamedTuple):
    """A pod leaves `origin` for `target` in `period`. A place is a station or ``"home"``."""

    pod: str
    origin: str
    target: str
    period: int


class Pick(NamedTuple):
    order: str
    sku: str
    pod: str
    station: str
    period: int
    quantity: int


@dataclass(frozen=True)
class Plan:
    moves: tuple[Move, ...] = ()
    picks: tuple[Pick, ...] = ()


def throughput(instance: Instance, plan: Plan) -> int:
    return sum(pick.quantity for pick in plan.picks)


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """What a planner wants to know about a plan, besides its throughput."""
    house, units = instance.warehouse, throughput(instance, plan)
    visits = sum(move.origin != HOME for move in plan.moves)
    available_s = len(instance.stations) * house.periods * house.period_s
    return {
        "orders": len({pick.order for pick in plan.picks}),
        "visits": visits,
        "picks_per_visit": round(units / max(1, visits), 3),
        "utilization": round((units * house.pick_s + visits * house.pod_s) / available_s, 3),
    }
