"""A plan, as plain data."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lto.problems.geometry import Point
from lto.problems.totes.instance import Instance

# From the shelf, onto the inlet, from the outlet, and back onto the shelf.
ACTIONS = FETCH, UNLOAD, LOAD, STORE = "fetch", "unload", "load", "store"


class Assignment(NamedTuple):
    order: str
    station: str


class Stop(NamedTuple):
    """A robot makes its stops in the sequence of their steps."""

    robot: str
    step: int
    action: str
    tote: str
    start_s: int

    def point(self, instance: Instance) -> Point:
        if self.action in (FETCH, STORE):
            return instance.totes[self.tote].point
        house = instance.warehouse
        return Point(*(house.inlet_m if self.action == UNLOAD else house.outlet_m))

    def end_s(self, instance: Instance) -> int:
        house, level = instance.warehouse, instance.totes[self.tote].level
        at_shelf = self.action in (FETCH, STORE)
        return self.start_s + (level * house.level_s if at_shelf else house.transfer_s)


class Entry(NamedTuple):
    """When a tote leaves the inlet."""

    tote: str
    entry_s: int


class Pick(NamedTuple):
    tote: str
    station: str
    start_s: int

    def end_s(self, instance: Instance) -> int:
        return self.start_s + instance.totes[self.tote].pick_s


@dataclass(frozen=True)
class Plan:
    assignments: tuple[Assignment, ...] = ()
    stops: tuple[Stop, ...] = ()
    entries: tuple[Entry, ...] = ()
    picks: tuple[Pick, ...] = ()


class Leg(NamedTuple):
    """The drive to a stop, if the robot sets out as soon as it can."""

    stop: Stop
    departure_s: int
    arrival_s: int


def routes(stops: tuple[Stop, ...]) -> dict[str, list[Stop]]:
    found = defaultdict(list)
    for stop in sorted(stops):
        found[stop.robot].append(stop)
    return found


def legs(instance: Instance, stops: tuple[Stop, ...]) -> Iterator[Leg]:
    for robot, route in routes(stops).items():
        place, free_s = instance.robots[robot], 0
        for stop in route:
            target = stop.point(instance)
            yield Leg(stop, free_s, free_s + instance.warehouse.driving_s(place, target))
            place, free_s = target, stop.end_s(instance)


def makespan(instance: Instance, plan: Plan) -> int:
    return max((stop.end_s(instance) for stop in plan.stops), default=0)


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """What a planner wants to know about a plan, besides its makespan."""
    driven = list(legs(instance, plan.stops))
    unloaded = {stop.tote: stop.end_s(instance) for stop in plan.stops if stop.action == UNLOAD}
    return {
        "driving_s": sum(leg.arrival_s - leg.departure_s for leg in driven),
        "waiting_s": sum(leg.stop.start_s - leg.arrival_s for leg in driven),
        "held_s": sum(entry_s - unloaded[tote] for tote, entry_s in plan.entries),
        "robots_used": len({stop.robot for stop in plan.stops}),
    }
