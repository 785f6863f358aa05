"""The paths of a driven plan, the times of its visits, and what is left of its throughput."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import Instance
from lto.problems.pods.paths.dispatch import Dispatch
from lto.problems.pods.paths.network import Way
from lto.problems.pods.plan import Move, Plan, throughput, utilization


class Waypoint(NamedTuple):
    """A move crosses an intersection: a row of ``paths.csv``.

    Attributes
    ----------
    pod, origin, target, period
        The move, with the period in which it really leaves.
    x_m, y_m
        The intersection.
    seconds
        When the pod is there, from the start of period 0.
    """

    pod: str
    origin: str
    target: str
    period: int
    x_m: float
    y_m: float
    seconds: float


class DrivenVisit(NamedTuple):
    """A row of ``visits.csv``. `period` is when the visit is made, or None if no way was found."""

    pod: str
    station: str
    planned_period: int
    period: int | None


@dataclass(frozen=True)
class DrivenPlan:
    """What comes of a plan on real paths.

    Attributes
    ----------
    waypoints
        The paths, move by move in the sequence of their departures.
    visits
        Every planned visit.
    figures
        Throughput and delays, by name.
    """

    waypoints: list[Waypoint]
    visits: list[DrivenVisit]
    figures: dict[str, float]


def route(instance: Instance, plan: Plan) -> DrivenPlan:
    """Drive a plan on real paths. It has to keep every rule, except perhaps that on traffic."""
    dispatch = Dispatch(instance, plan)
    dispatch.run()

    streets = Streets(instance.warehouse)
    ways = dispatch.ways()
    waypoints: list[Waypoint] = []
    for move in sorted(ways, key=lambda move: (ways[move].period, move.pod)):
        waypoints += _waypoints(instance, streets, move, ways[move])

    visits = [
        DrivenVisit(
            pod=move.pod,
            station=move.origin,
            planned_period=move.period,
            period=dispatch.periods.get(move),
        )
        for move in plan.moves
        if move.origin in instance.stations
    ]
    return DrivenPlan(waypoints=waypoints, visits=visits, figures=_figures(instance, plan, visits))


def _waypoints(instance: Instance, streets: Streets, move: Move, way: Way) -> Iterator[Waypoint]:
    intersections = [cell % streets.intersections for cell in way.cells]
    departure_s = way.period * instance.warehouse.period_s
    clock_s = departure_s + streets.seconds(intersections[0], intersections)
    for intersection, seconds in zip(intersections, clock_s.tolist(), strict=True):
        position = streets.position(intersection)
        yield Waypoint(
            pod=move.pod,
            origin=move.origin,
            target=move.target,
            period=way.period,
            x_m=position.x_m,
            y_m=position.y_m,
            seconds=seconds,
        )


def _figures(instance: Instance, plan: Plan, visits: list[DrivenVisit]) -> dict[str, float]:
    """Only the visits within the horizon pick anything, and only whole orders are throughput."""
    warehouse = instance.warehouse
    delays = []
    in_time = set()
    for visit in visits:
        if visit.period is not None:
            delays.append(visit.period - visit.planned_period)
            if visit.period <= warehouse.periods:
                in_time.add((visit.pod, visit.planned_period))

    picks = [pick for pick in plan.picks if (pick.pod, pick.period) in in_time]
    unfinished = {pick.order for pick in plan.picks if (pick.pod, pick.period) not in in_time}
    units = sum(pick.quantity for pick in picks)
    return {
        "planned_throughput": throughput(instance, plan),
        "throughput": sum(pick.quantity for pick in picks if pick.order not in unfinished),
        "units_picked": units,
        "utilization": round(utilization(instance, units, visits=len(in_time)), 3),
        "mean_delay_s": round(warehouse.period_s * fmean(delays or [0]), 1),
        "max_delay_s": warehouse.period_s * max(delays, default=0),
        "delayed_visits": sum(delay > 0 for delay in delays),
        "unrouted_visits": len(visits) - len(delays),
    }
