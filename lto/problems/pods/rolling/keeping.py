"""The part of a plan that stays when the rest is planned again.

Orders and trips stay whole. So an order that stays *entails* the trips that bring its units, and
those entail any other order that needs no further trip.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from lto.errors import InputError
from lto.problems.pods.check import check
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Pick, Plan
from lto.problems.pods.rolling.trips import Trip, trips_of, with_prerequisites

_MOST_ORDERS_NAMED = 5

# A pod and a period are enough to name a visit.
Visit = tuple[str, int]


class Kept(NamedTuple):
    """What re-planning takes over from an earlier plan.

    Attributes
    ----------
    settled
        The part that must stay.
    unchanged
        The whole earlier plan without its cancelled orders, if that is still valid.
    notes
        What the user should be told.
    """

    settled: Plan
    unchanged: Plan | None
    notes: list[str]


def keep(instance: Instance, earlier: Plan, until: int) -> Kept:
    """Keep an earlier plan's moves and picks through period `until`, with all that they entail.

    The instance may have changed since. Raises `InputError` if that part no longer fits it.
    """
    if until > instance.warehouse.periods:
        raise InputError(
            f"keep_until={until} is past the last period, {instance.warehouse.periods}"
        )
    still_wanted = _orders_that_still_match(instance, earlier)
    begun = {pick.order for pick in earlier.picks if pick.period <= until}
    cancelled = sorted(begun - still_wanted)
    _refuse_changed_orders(instance, cancelled, until)

    wanted_picks = tuple(pick for pick in earlier.picks if pick.order in still_wanted)
    plan = Plan(moves=earlier.moves, picks=wanted_picks)
    under_way = {trip for trip in trips_of(instance, plan) if trip[0].period <= until}
    visits_under_way = _visits_of(under_way)
    expected = {pick.order for pick in plan.picks if _visit_of(pick) in visits_under_way}

    settled = _with_all_entailed(instance, plan, begun | expected, under_way)
    if faults := check(instance, settled):
        raise InputError(f"the part of the plan that is kept breaks {faults[0]}")

    unchanged = _with_all_entailed(instance, plan, still_wanted, under_way)
    return Kept(
        settled=settled,
        unchanged=None if check(instance, unchanged) else unchanged,
        notes=[_cancellation_note(cancelled)] if cancelled else [],
    )


def begun_by(instance: Instance, plan: Plan, period: int) -> Plan:
    """The orders of a plan that have a pick by a period, with all that they entail."""
    begun = {pick.order for pick in plan.picks if pick.period <= period}
    return _with_all_entailed(instance, plan, begun, trips=set())


def _with_all_entailed(instance: Instance, plan: Plan, orders: set[str], trips: set[Trip]) -> Plan:
    """These orders and trips, the trips that the orders need, and the orders that need no more."""
    needed_visits = {_visit_of(pick) for pick in plan.picks if pick.order in orders}
    every_trip = list(trips_of(instance, plan))
    staying = [trip for trip in every_trip if trip in trips or needed_visits & _visits_of([trip])]
    if instance.warehouse.flexible_storage:
        staying = with_prerequisites(instance, staying, every_trip)

    visits = _visits_of(staying)
    dropped = {pick.order for pick in plan.picks if _visit_of(pick) not in visits} - orders
    return Plan(
        moves=tuple(chain.from_iterable(staying)),
        picks=tuple(pick for pick in plan.picks if pick.order not in dropped),
    )


def _visit_of(pick: Pick) -> Visit:
    return pick.pod, pick.period


def _visits_of(trips: Iterable[Trip]) -> set[Visit]:
    """Every move of a trip but its first leaves a station, and so is a visit."""
    return {(move.pod, move.period) for trip in trips for move in trip[1:]}


def _orders_that_still_match(instance: Instance, plan: Plan) -> set[str]:
    """The orders for which a plan picks just what the instance asks for."""
    picks_by_order: dict[str, list[Pick]] = defaultdict(list)
    for pick in plan.picks:
        picks_by_order[pick.order].append(pick)

    matching = set()
    for order, picks in picks_by_order.items():
        missing = dict(instance.orders.get(order, {}))
        for pick in picks:
            missing[pick.sku] = missing.get(pick.sku, 0) - pick.quantity
        if not any(missing.values()):
            matching.add(order)
    return matching


def _refuse_changed_orders(instance: Instance, orders: list[str], until: int) -> None:
    """Orders that have begun, and no longer match their picks, must now want nothing at all."""
    for order in orders:
        if any(instance.orders.get(order, {}).values()):
            raise InputError(
                f"order {order} has changed, but its picking began by period {until}; "
                "restore its lines, and put what is new into another order"
            )


def _cancellation_note(orders: list[str]) -> str:
    names = ", ".join(orders[:_MOST_ORDERS_NAMED])
    if len(orders) > _MOST_ORDERS_NAMED:
        names += ", …"
    return (
        f"Cancelled after picking began: {names} ({len(orders):,} in all). Their picks leave the "
        "plan, and their units count as stock again: put them back, or lower inventory.csv."
    )
