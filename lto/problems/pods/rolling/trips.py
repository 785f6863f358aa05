"""A plan's trips, and how they rely on each other where storage is flexible."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from lto.problems.geometry import Point
from lto.problems.pods.check import why_move_is_impossible
from lto.problems.pods.floor.storage import overfills
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Move, Plan

# One pod's moves from storage to storage.
Trip = tuple[Move, ...]


class _Ends(NamedTuple):
    """The storage locations at which a trip begins and ends."""

    origin: Point
    target: Point


def trips_of(instance: Instance, plan: Plan) -> Iterator[Trip]:
    """A plan's trips, with each pod's in sequence. Last come any that never reach storage."""
    unfinished: dict[str, list[Move]] = defaultdict(list)
    for move in sorted(plan.moves, key=lambda move: move.period):
        unfinished[move.pod].append(move)
        if instance.warehouse.is_storage(move.target):
            yield tuple(unfinished.pop(move.pod))
    for moves in unfinished.values():
        yield tuple(moves)


def with_prerequisites(instance: Instance, some: list[Trip], trips: list[Trip]) -> list[Trip]:
    """Keep `some` trips, and those that take a pod to their start or vacate a place for them."""
    # A trip to a place that is gone has no ends. If it stays, the check reports it.
    ends = {trip: _ends_of(instance, trip) for trip in trips if _is_possible(instance, trip)}
    staying = set(some)
    while True:
        needed = _bringing_pods(instance, staying, ends) or _making_room(instance, staying, ends)
        if not needed:
            return [trip for trip in trips if trip in staying]
        staying |= needed


def _bringing_pods(instance: Instance, staying: set[Trip], ends: dict[Trip, _Ends]) -> set[Trip]:
    """The other trips without which one that stays would not find its pod."""
    location_of = dict(instance.pods)
    # By pod: the trips that have moved it since its last one that stays.
    skipped: dict[str, list[Trip]] = defaultdict(list)
    needed: set[Trip] = set()
    for trip, (origin, target) in ends.items():
        pod = trip[0].pod
        if trip in staying:
            earlier_trips = skipped.pop(pod, [])
            if origin != location_of[pod]:
                needed.update(earlier_trips)
            location_of[pod] = target
        elif origin != target:
            skipped[pod].append(trip)
    return needed


def _making_room(instance: Instance, staying: set[Trip], ends: dict[Trip, _Ends]) -> set[Trip]:
    """For each location that overfills, the first other trip that leaves it in time."""
    moves = list(chain.from_iterable(staying & ends.keys()))
    first_overfill: dict[Point, int] = {}
    for overfill in overfills(instance, moves):
        first_overfill.setdefault(overfill.location, overfill.period)

    needed: dict[Point, Trip] = {}
    for trip, (origin, _) in ends.items():
        is_in_time = origin in first_overfill and trip[0].period <= first_overfill[origin]
        if trip not in staying and is_in_time:
            needed.setdefault(origin, trip)
    return set(needed.values())


def _ends_of(instance: Instance, trip: Trip) -> _Ends:
    origin, _ = trip[0].ends(instance)
    _, target = trip[-1].ends(instance)
    return _Ends(origin=origin, target=target)


def _is_possible(instance: Instance, trip: Trip) -> bool:
    return not any(why_move_is_impossible(instance, move) for move in trip)
