"""What a repair may change, and what it must leave alone: equations (27) and (28).

The paper fixes every variable outside the neighbourhood. We build no such variables. Instead, the
neighbourhood's picks and legs are *freed*, which takes them out of the solution, and the model gets
the time, stock and streets that the *fixed* remainder leaves.
"""

from collections.abc import Sequence
from typing import NamedTuple

from lto.problems.pods.indexed.schedule import IndexedPick, Leg, is_station, trips_of
from lto.problems.pods.lsns.solution import Block, Solution, Stop


class Freed(NamedTuple):
    """A solution, parted into what a repair plans afresh and what stays.

    Attributes
    ----------
    block
        The stations and periods of the repair.
    picks, legs
        What the solution has at present, and the repair may change.
    fixed
        The solution without those. Some of its orders may lack units, which the repair must pick.
    """

    block: Block
    picks: list[IndexedPick]
    legs: set[Leg]
    fixed: Solution


def free(current: Solution, block: Block, orders: list[int], pods: set[int]) -> Freed:
    """Free the picks of these orders from these pods in a block, and the trips that serve no other.

    A trip is freed whole or not at all. So it stays if it has a stop outside the block.
    """
    line_order = current.indexed.demand.line_order
    chosen_orders = set(orders)

    picks: list[IndexedPick] = []
    needed_stops: set[Stop] = set()
    for pick in current.picks_in(block):
        stop = current.stop_of(pick)
        if stop.pod in pods and line_order[pick.line] in chosen_orders:
            picks.append(pick)
        else:
            needed_stops.add(stop)

    legs: set[Leg] = set()
    fixed_routes: dict[int, list[Leg]] = {}
    for pod in sorted(pods & current.routes.keys()):
        fixed_routes[pod] = []
        for trip in trips_of(current.routes[pod]):
            if _may_change(trip, block, needed_stops):
                legs.update(trip)
            else:
                fixed_routes[pod] += trip

    fixed_picks: dict[int, list[IndexedPick]] = {}
    for order in orders:
        fixed_picks[order] = [pick for pick in current.picks.get(order, ()) if pick not in picks]

    fixed = current.replace(fixed_picks, fixed_routes)
    return Freed(block=block, picks=picks, legs=legs, fixed=fixed)


def _may_change(trip: Sequence[Leg], block: Block, needed_stops: set[Stop]) -> bool:
    """Whether all of a trip's stops are in the block, and no fixed pick needs one of them."""
    stops = [Stop.left_by(leg) for leg in trip if is_station(leg.origin)]
    is_inside = all(block.holds(stop.station, stop.period) for stop in stops)
    return is_inside and needed_stops.isdisjoint(stops)
