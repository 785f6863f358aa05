"""A plan, as plain data."""

from dataclasses import dataclass
from typing import NamedTuple

from lto.problems.geometry import Point
from lto.problems.pods.instance import Instance


class Move(NamedTuple):
    """A pod leaves `origin` for `target` in `period`.

    A place is a station or ``"home"``. With flexible storage, ``"home:P7"`` is the home of pod P7.
    """

    pod: str
    origin: str
    target: str
    period: int

    def ends(self, instance: Instance) -> tuple[Point, Point]:
        return instance.point_of(self.pod, self.origin), instance.point_of(self.pod, self.target)

    def metres(self, instance: Instance) -> float:
        origin, target = self.ends(instance)
        return abs(origin.x_m - target.x_m) + abs(origin.y_m - target.y_m)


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

    def __add__(self, other: "Plan") -> "Plan":
        return Plan(self.moves + other.moves, self.picks + other.picks)


def throughput(instance: Instance, plan: Plan) -> int:
    return sum(pick.quantity for pick in plan.picks)


def visit_count(instance: Instance, plan: Plan) -> int:
    return sum(move.origin in instance.stations for move in plan.moves)


def lateness(instance: Instance, plan: Plan) -> dict[str, int]:
    """For each order that is completed after its due period, by how many periods."""
    late: dict[str, int] = {}
    for pick in plan.picks:
        due = instance.terms_of(pick.order).due_period
        if due is not None and pick.period > due:
            late[pick.order] = max(late.get(pick.order, 0), pick.period - due)
    return late


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """What a planner wants to know about a plan, besides its throughput."""
    house, units = instance.warehouse, throughput(instance, plan)
    visits = visit_count(instance, plan)
    available_s = len(instance.stations) * house.periods * house.period_s
    served = len({pick.order for pick in plan.picks})
    found = {
        "orders": served,
        "unserved_orders": len(instance.orders) - served,
        "last_pick_period": max((pick.period for pick in plan.picks), default=0),
        "visits": visits,
        "picks_per_visit": round(units / max(1, visits), 3),
        "utilization": round((units * house.pick_s + visits * house.pod_s) / available_s, 3),
    }
    if any(terms.due_period is not None for terms in instance.terms.values()):
        late = lateness(instance, plan).values()
        found |= {
            "late_orders": len(late),
            "total_lateness": sum(late),
            "max_lateness": max(late, default=0),
        }
    return found
