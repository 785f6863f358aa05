"""A plan as plain data, and its measures. Times count seconds from the start of the plan."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lto.problems.geometry import Point
from lto.problems.totes.instance import Instance

# What robots do with each tote, in this sequence.
FETCH = "fetch"  # From its shelf.
UNLOAD = "unload"  # Onto the inlet.
LOAD = "load"  # From the outlet.
STORE = "store"  # Back onto its shelf.
ACTIONS = (FETCH, UNLOAD, LOAD, STORE)


class Assignment(NamedTuple):
    """The station at which an order is picked."""

    order: str
    station: str


class Stop(NamedTuple):
    """One thing that a robot does with a tote.

    Attributes
    ----------
    robot, step
        A robot makes its stops in the sequence of their steps.
    action, tote
        Which of `ACTIONS` it does, and with which tote.
    start_s
        When it begins to handle the tote.
    """

    robot: str
    step: int
    action: str
    tote: str
    start_s: int

    def point(self, instance: Instance) -> Point:
        """Where the robot stands: at the tote's shelf, the inlet or the outlet."""
        if self.action in (FETCH, STORE):
            return instance.totes[self.tote].point
        warehouse = instance.warehouse
        x_m, y_m = warehouse.inlet_m if self.action == UNLOAD else warehouse.outlet_m
        return Point(x_m, y_m)

    def end_s(self, instance: Instance) -> int:
        """When the robot is free to drive on."""
        warehouse = instance.warehouse
        if self.action in (FETCH, STORE):
            return self.start_s + instance.totes[self.tote].level * warehouse.level_s
        return self.start_s + warehouse.transfer_s


class Entry(NamedTuple):
    """When a tote leaves the inlet and enters the conveyor."""

    tote: str
    entry_s: int


class Pick(NamedTuple):
    """When a station begins to pick from a tote. One pick serves all the tote's orders there."""

    tote: str
    station: str
    start_s: int

    def end_s(self, instance: Instance) -> int:
        """When the tote rides on."""
        return self.start_s + instance.totes[self.tote].pick_s


@dataclass(frozen=True)
class Plan:
    """What the robots, the conveyor and the pickers do.

    Attributes
    ----------
    assignments
        One for each order.
    stops
        Four for each tote that an order needs.
    entries
        One for each of those totes.
    picks
        One for each of those totes at each station of its orders.
    """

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
    """By robot that has any: its stops, in the sequence of their steps."""
    stops_of = defaultdict(list)
    for stop in sorted(stops):
        stops_of[stop.robot].append(stop)
    return stops_of


def legs(instance: Instance, stops: tuple[Stop, ...]) -> Iterator[Leg]:
    """The drive to each of the stops, robot by robot."""
    for robot, route in routes(stops).items():
        origin = instance.robots[robot]
        departure_s = 0
        for stop in route:
            target = stop.point(instance)
            arrival_s = departure_s + instance.warehouse.driving_s(origin, target)
            yield Leg(stop=stop, departure_s=departure_s, arrival_s=arrival_s)
            origin = target
            departure_s = stop.end_s(instance)


def makespan(instance: Instance, plan: Plan) -> int:
    """The objective: the second at which the last tote is back on its shelf."""
    return max((stop.end_s(instance) for stop in plan.stops), default=0)


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """The robots' driving and waiting, the totes' time held at the inlet, and the robots used."""
    all_legs = list(legs(instance, plan.stops))
    unloaded_s = {stop.tote: stop.end_s(instance) for stop in plan.stops if stop.action == UNLOAD}
    return {
        "driving_s": sum(leg.arrival_s - leg.departure_s for leg in all_legs),
        "waiting_s": sum(leg.stop.start_s - leg.arrival_s for leg in all_legs),
        "held_s": sum(entry_s - unloaded_s[tote] for tote, entry_s in plan.entries),
        "robots_used": len({stop.robot for stop in plan.stops}),
    }
