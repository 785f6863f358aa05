"""A plan as plain data, and the figures that describe it.

A move that leaves a station makes a *visit*: the pod's units can be picked there in that period.
"""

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
        """Where the origin and the target are."""
        return instance.point_of(self.pod, self.origin), instance.point_of(self.pod, self.target)

    def metres(self, instance: Instance) -> float:
        """The Manhattan distance from the origin to the target."""
        origin, target = self.ends(instance)
        return abs(origin.x_m - target.x_m) + abs(origin.y_m - target.y_m)


class Pick(NamedTuple):
    """So many units of a SKU go to an order, from the pod that visits a station in a period."""

    order: str
    sku: str
    pod: str
    station: str
    period: int
    quantity: int


@dataclass(frozen=True)
class Plan:
    """When each pod travels, and what is picked from it. Adding two plans joins their rows."""

    moves: tuple[Move, ...] = ()
    picks: tuple[Pick, ...] = ()

    def __add__(self, other: "Plan") -> "Plan":
        return Plan(moves=self.moves + other.moves, picks=self.picks + other.picks)


def throughput(instance: Instance, plan: Plan) -> int:
    """The units that a plan picks, which is the objective."""
    return sum(pick.quantity for pick in plan.picks)


def visit_count(instance: Instance, plan: Plan) -> int:
    """How many times a pod leaves a station."""
    return sum(move.origin in instance.stations for move in plan.moves)


def last_pick_period(plan: Plan) -> int:
    """The period in which the picking ends, or 0 if there is none."""
    return max((pick.period for pick in plan.picks), default=0)


def utilization(instance: Instance, units: int, visits: int) -> float:
    """The share of all pickers' time that so many units and visits take."""
    warehouse = instance.warehouse
    worked_s = units * warehouse.pick_s + visits * warehouse.pod_s
    available_s = len(instance.stations) * warehouse.periods * warehouse.period_s
    return worked_s / available_s


def lateness(instance: Instance, plan: Plan) -> dict[str, int]:
    """For each order that is completed after its due period, by how many periods."""
    periods_late: dict[str, int] = {}
    for pick in plan.picks:
        due = instance.terms_of(pick.order).due_period
        if due is not None and pick.period > due:
            periods_late[pick.order] = max(periods_late.get(pick.order, 0), pick.period - due)
    return periods_late


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """What a user wants to know about a plan, besides its throughput."""
    units = throughput(instance, plan)
    visits = visit_count(instance, plan)
    served_orders = len({pick.order for pick in plan.picks})
    by_name = {
        "orders": served_orders,
        "unserved_orders": len(instance.orders) - served_orders,
        "last_pick_period": last_pick_period(plan),
        "visits": visits,
        "picks_per_visit": round(units / max(1, visits), 3),
        "utilization": round(utilization(instance, units, visits), 3),
    }
    if any(terms.due_period is not None for terms in instance.terms.values()):
        periods_late = lateness(instance, plan).values()
        by_name["late_orders"] = len(periods_late)
        by_name["total_lateness"] = sum(periods_late)
        by_name["max_lateness"] = max(periods_late, default=0)
    return by_name
