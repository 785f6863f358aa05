"""The visits of a plan, and how orders share them. A *visit* is a pod at a station in a period."""

from itertools import combinations
from typing import NamedTuple

from experiments.pods.measures import grouped, mean, units_of
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Pick, Plan


class Visit(NamedTuple):
    """A `pod` at a `station` in a `period`, with the `picks` that are taken from it there."""

    pod: str
    station: str
    period: int
    picks: list[Pick]

    @property
    def orders(self) -> list[str]:
        """The orders that it serves, sorted."""
        return sorted({pick.order for pick in self.picks})


def visits_of(plan: Plan) -> list[Visit]:
    """Every visit with a pick."""
    groups = grouped(plan.picks, lambda pick: (pick.pod, pick.station, pick.period))
    return [
        Visit(pod=pod, station=station, period=period, picks=picks)
        for (pod, station, period), picks in groups.items()
    ]


def consolidation(instance: Instance, plan: Plan) -> dict[str, float]:
    """Measures of how much a plan takes from each visit.

    A single-unit order *rides along* if its visit serves another order too.
    """
    visits = visits_of(plan)
    rides_along = [
        len(visit.orders) > 1
        for visit in visits
        for pick in visit.picks
        if is_single_unit(instance, pick.order)
    ]
    return {
        "orders_per_visit": mean(len(visit.orders) for visit in visits),
        "order_pairs": len(sharing_pairs(plan)),
        "within_order": len(consolidated_orders(plan)),
        "singles_riding_along": mean(rides_along),
    }


def is_single_unit(instance: Instance, order: str) -> bool:
    """Whether an order wants one unit in all."""
    return sum(instance.orders[order].values()) == 1


def sharing_pairs(plan: Plan) -> set[tuple[str, str]]:
    """The pairs of orders that share a visit."""
    return {pair for visit in visits_of(plan) for pair in combinations(visit.orders, 2)}


def consolidated_orders(plan: Plan) -> set[str]:
    """The orders that take several units from one visit."""
    shares = grouped(plan.picks, lambda pick: (pick.order, pick.pod, pick.period))
    return {order for (order, _, _), picks in shares.items() if units_of(picks) > 1}
