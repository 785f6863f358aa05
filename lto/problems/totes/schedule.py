"""What every planner returns: its decisions, by number. The robots' times and the plan follow."""

from collections.abc import Iterator
from typing import NamedTuple

from lto.problems.totes.indexed import IndexedInstance, action_at, stop_of, task_at, tote_of
from lto.problems.totes.plan import LOAD, Assignment, Entry, Pick, Plan, Stop


class Schedule(NamedTuple):
    """All that a planner decides. Robots make their stops as early as this allows.

    Attributes
    ----------
    routes
        By robot: its stops, in sequence.
    order_station
        By order: the station that picks it.
    entry_s
        By tote: when it enters the conveyor.
    pick_start_s
        By a tote and a station that it visits: when its pick begins.
    """

    routes: list[list[int]]
    order_station: list[int]
    entry_s: list[int]
    pick_start_s: dict[tuple[int, int], int]


def stop_starts_s(indexed: IndexedInstance, schedule: Schedule) -> list[int]:
    """By stop: when it begins."""
    starts_s = [0] * len(indexed.stop_s)

    # A tote can't be loaded before it reaches the outlet. Its last station is the last to write.
    for (tote, station), pick_start_s in sorted(schedule.pick_start_s.items()):
        to_outlet_s = indexed.conveyor_s - indexed.from_inlet_s.item(station)
        starts_s[stop_of(tote, LOAD)] = pick_start_s + indexed.pick_s.item(tote) + to_outlet_s

    for robot, route in enumerate(schedule.routes):
        place = indexed.robot_places.item(robot)
        free_s = 0
        for stop in route:
            arrival_s = free_s + indexed.driving_to_stop_s(place, stop)
            starts_s[stop] = max(starts_s[stop], arrival_s)
            place = indexed.stop_place[stop]
            free_s = starts_s[stop] + indexed.stop_s[stop]
    return starts_s


def robot_finishes_s(indexed: IndexedInstance, schedule: Schedule) -> list[int]:
    """By robot: when its last stop ends, or 0 if it has none."""
    starts_s = stop_starts_s(indexed, schedule)
    return [
        starts_s[route[-1]] + indexed.stop_s[route[-1]] if route else 0 for route in schedule.routes
    ]


def plan_of(indexed: IndexedInstance, schedule: Schedule) -> Plan:
    """The schedule with ids for numbers, and with the time of every stop."""
    assignments = [
        Assignment(order=indexed.order_ids[order], station=indexed.station_ids[station])
        for order, station in enumerate(schedule.order_station)
    ]
    entries = [
        Entry(tote=indexed.tote_ids[tote], entry_s=entry_s)
        for tote, entry_s in enumerate(schedule.entry_s)
    ]
    return Plan(
        assignments=tuple(assignments),
        stops=tuple(_stops(indexed, schedule)),
        entries=tuple(sorted(entries, key=lambda entry: entry.entry_s)),
        picks=tuple(_picks(indexed, schedule)),
    )


def _stops(indexed: IndexedInstance, schedule: Schedule) -> Iterator[Stop]:
    starts_s = stop_starts_s(indexed, schedule)
    for robot_id, route in zip(indexed.robot_ids, schedule.routes, strict=True):
        for step, stop in enumerate(route, start=1):
            yield Stop(
                robot=robot_id,
                step=step,
                action=action_at(stop),
                tote=indexed.tote_ids[tote_of(task_at(stop))],
                start_s=starts_s[stop],
            )


def _picks(indexed: IndexedInstance, schedule: Schedule) -> Iterator[Pick]:
    """Station by station along the conveyor, and at each in the sequence of time."""
    in_sequence = sorted(
        (station, start_s, tote) for (tote, station), start_s in schedule.pick_start_s.items()
    )
    for station, start_s, tote in in_sequence:
        yield Pick(
            tote=indexed.tote_ids[tote], station=indexed.station_ids[station], start_s=start_s
        )
