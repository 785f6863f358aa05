"""The paths of a routed plan, the times of its visits, and what is left of its throughput."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import Instance
from lto.problems.pods.paths.dispatch import Dispatch
from lto.problems.pods.paths.network import Way
from lto.problems.pods.plan import Move, Plan, throughput


class Waypoint(NamedTuple):
    """A move crosses an intersection, so many seconds after the start of period 0."""

    pod: str
    origin: str
    target: str
    period: int
    x_m: float
    y_m: float
    seconds: float


class RoutedVisit(NamedTuple):
    pod: str
    station: str
    planned_period: int
    period: int | None  # None if no way was found.


@dataclass(frozen=True)
class Routing:
    waypoints: list[Waypoint]
    visits: list[RoutedVisit]
    figures: dict[str, float]


def route(instance: Instance, plan: Plan) -> Routing:
    """For a plan that keeps every rule, except perhaps that on traffic."""
    dispatch, streets = Dispatch(instance, plan), Streets(instance.warehouse)
    dispatch.run()
    ways = sorted(dispatch.ways().items(), key=lambda item: (item[1].period, item[0].pod))
    waypoints = [point for way in ways for point in _waypoints(instance, streets, *way)]
    visits = [
        RoutedVisit(move.pod, move.origin, move.period, dispatch.periods.get(move))
        for move in plan.moves
        if move.origin in instance.stations
    ]
    return Routing(waypoints, visits, _figures(instance, plan, visits))


def _waypoints(instance: Instance, streets: Streets, move: Move, way: Way) -> Iterator[Waypoint]:
    corners = [cell % streets.corners for cell in way.cells]
    clock = way.period * instance.warehouse.period_s + streets.seconds(corners[0], corners)
    for corner, seconds in zip(corners, clock.tolist(), strict=True):
        yield Waypoint(*move._replace(period=way.period), *streets.position(corner), seconds)


def _figures(instance: Instance, plan: Plan, visits: list[RoutedVisit]) -> dict[str, float]:
    house = instance.warehouse
    in_time = {(v.pod, v.planned_period) for v in visits if (v.period or math.inf) <= house.periods}
    picks = [pick for pick in plan.picks if (pick.pod, pick.period) in in_time]
    unfinished = {pick.order for pick in plan.picks if (pick.pod, pick.period) not in in_time}
    units = sum(pick.quantity for pick in picks)
    worked_s = units * house.pick_s + len(in_time) * house.pod_s
    available_s = len(instance.stations) * house.periods * house.period_s
    delays = [visit.period - visit.planned_period for visit in visits if visit.period]
    return {
        "planned_throughput": throughput(instance, plan),
        "throughput": sum(pick.quantity for pick in picks if pick.order not in unfinished),
        "units_picked": units,
        "utilization": round(worked_s / available_s, 3),
        "mean_delay_s": round(house.period_s * fmean(delays or [0]), 1),
        "max_delay_s": house.period_s * max(delays, default=0),
        "delayed_visits": sum(map(bool, delays)),
        "unrouted_visits": len(visits) - len(delays),
    }
