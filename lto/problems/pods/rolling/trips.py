"""A plan's trips, and how they rely on each other where storage is flexible."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from lto.problems.geometry import Point
from lto.problems.pods.check import nonsense_in_move
from lto.problems.pods.floor.storage import overfills
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Move, Plan

Trip = tuple[Move, ...]


def trips_of(instance: Instance, plan: Plan) -> Iterator[Trip]:
    """Each pod's runs of moves from storage to storage, in sequence."""
    unfinished: dict[str, list[Move]] = defaultdict(list)
    for move in sorted(plan.moves, key=lambda move: move.period):
        unfinished[move.pod].append(move)
        if instance.warehouse.is_storage(move.target):
            yield tuple(unfinished.pop(move.pod))
    yield from map(tuple, unfinished.values())


def with_prerequisites(instance: Instance, some: list[Trip], trips: list[Trip]) -> list[Trip]:
    """Some of the trips, and those that take a pod to their start or vacate a place for them."""
    # A trip to a place that is gone has no points. If it stays, the check reports it.
    ends = {trip: _ends(instance, trip) for trip in trips if _is_possible(instance, trip)}
    staying = set(some)
    while more := _bringing(instance, staying, ends) or _vacating(instance, staying, ends):
        staying |= more
    return [trip for trip in trips if trip in staying]


def _bringing(
    instance: Instance, staying: set[Trip], ends: dict[Trip, tuple[Point, Point]]
) -> set[Trip]:
    """The trips without which one that stays would not find its pod."""
    places, needed = dict(instance.pods), set[Trip]()
    skipped: dict[str, list[Trip]] = defaultdict(list)
    for trip, (origin, target) in ends.items():
        pod = trip[0].pod
        if trip in staying:
            before = skipped.pop(pod, [])
            needed.update(before if origin != places[pod] else ())
            places[pod] = target
        elif origin != target:
            skipped[pod].append(trip)
    return needed


def _vacating(
    instance: Instance, staying: set[Trip], ends: dict[Trip, tuple[Point, Point]]
) -> set[Trip]:
    """For each location that overfills, the first other trip that leaves it in time."""
    first_overfill: dict[Point, int] = {}
    for overfill in overfills(instance, list(chain(*(staying & ends.keys())))):
        first_overfill.setdefault(overfill.location, overfill.period)
    needed: dict[Point, Trip] = {}
    for trip, (origin, _) in ends.items():
        if trip not in staying and trip[0].period <= first_overfill.get(origin, -1):
            needed.setdefault(origin, trip)
    return set(needed.values())


def _ends(instance: Instance, trip: Trip) -> tuple[Point, Point]:
    return trip[0].ends(instance)[0], trip[-1].ends(instance)[1]


def _is_possible(instance: Instance, trip: Trip) -> bool:
    return not any(nonsense_in_move(instance, move) for move in trip)
