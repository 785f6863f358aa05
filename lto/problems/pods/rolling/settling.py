"""The part of a plan that stays when the rest is planned again."""

from collections import defaultdict
from typing import NamedTuple

from lto.errors import InputError
from lto.problems.pods.check import check
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Pick, Plan
from lto.problems.pods.rolling.trips import Trip, trips_of, with_prerequisites

_MOST_ORDERS_NAMED = 5


class Kept(NamedTuple):
    settled: Plan
    unchanged: Plan | None  # The earlier plan without its cancelled orders, if that is still valid.
    notes: list[str]


def keep(instance: Instance, earlier: Plan, until: int) -> Kept:
    """Every move and pick up to and including a period, with all that they entail."""
    if until > instance.warehouse.periods:
        raise InputError(
            f"keep_until={until} is past the last period, {instance.warehouse.periods}"
        )
    current = {o for o, picks in _by_order(earlier).items() if _fills(instance, o, picks)}
    begun = {pick.order for pick in earlier.picks if pick.period <= until}
    if changed := sorted(o for o in begun - current if any(instance.orders.get(o, {}).values())):
        raise InputError(
            f"order {changed[0]} has changed, but its picking began by period {until}; "
            "restore its lines, and put what is new into another order"
        )
    plan = Plan(earlier.moves, tuple(pick for pick in earlier.picks if pick.order in current))
    left_home = {trip for trip in trips_of(instance, plan) if trip[0].period <= until}
    under_way = _stops(left_home)
    expected = {pick.order for pick in plan.picks if _stop(pick) in under_way}
    settled = _with_all_entailed(instance, plan, begun | expected, left_home)
    if faults := check(instance, settled):
        raise InputError(f"the part of the plan that is kept breaks {faults[0]}")
    unchanged = _with_all_entailed(instance, plan, current, left_home)
    notes = [_cancellation_note(sorted(begun - current))] if begun - current else []
    return Kept(settled, None if check(instance, unchanged) else unchanged, notes)


def begun_by(instance: Instance, plan: Plan, period: int) -> Plan:
    """The orders that have a pick by then, with all that they entail."""
    begun = {pick.order for pick in plan.picks if pick.period <= period}
    return _with_all_entailed(instance, plan, begun, set())


def _with_all_entailed(instance: Instance, plan: Plan, orders: set[str], trips: set[Trip]) -> Plan:
    """These orders and trips, the trips that the orders need, and the orders that need no more."""
    needed = {_stop(pick) for pick in plan.picks if pick.order in orders}
    every_trip = list(trips_of(instance, plan))
    staying = [t for t in every_trip if t in trips or not needed.isdisjoint(_stops({t}))]
    if instance.warehouse.flexible_storage:
        staying = with_prerequisites(instance, staying, every_trip)
    stops = _stops(set(staying))
    leaving = {pick.order for pick in plan.picks if _stop(pick) not in stops} - orders
    return Plan(
        tuple(move for trip in staying for move in trip),
        tuple(pick for pick in plan.picks if pick.order not in leaving),
    )


def _stop(pick: Pick) -> tuple[str, int]:
    return pick.pod, pick.period


def _stops(trips: set[Trip]) -> set[tuple[str, int]]:
    return {(move.pod, move.period) for trip in trips for move in trip[1:]}


def _by_order(plan: Plan) -> dict[str, list[Pick]]:
    picks = defaultdict(list)
    for pick in plan.picks:
        picks[pick.order].append(pick)
    return picks


def _fills(instance: Instance, order: str, picks: list[Pick]) -> bool:
    missing = dict(instance.orders.get(order, {}))
    for pick in picks:
        missing[pick.sku] = missing.get(pick.sku, 0) - pick.quantity
    return not any(missing.values())


def _cancellation_note(orders: list[str]) -> str:
    names = ", ".join(orders[:_MOST_ORDERS_NAMED]) + ", …" * (len(orders) > _MOST_ORDERS_NAMED)
    return (
        f"Cancelled after picking began: {names} ({len(orders):,} in all). Their picks leave the "
        "plan, and their units count as stock again: put them back, or lower inventory.csv."
    )
