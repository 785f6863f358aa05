"""An instance as numbered arrays, which is what every method works on."""

from collections import defaultdict
from functools import lru_cache
from math import gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Floats, Ints, ints, starts_of, totals
from lto.errors import InputError
from lto.problems.pods.blocking import blocking
from lto.problems.pods.instance import HOME, TOLERANCE, Instance, Point
from lto.problems.pods.plan import Move, Pick, Plan
from lto.problems.pods.schedule import AT_HOME, Leg, Schedule, Take
from lto.problems.pods.streets import Streets

UNLIMITED = 2**60
# Seconds and traffic loads become whole ticks. Every number up to 16 divides this one, so the
# shares of paths on small grids are exact.
TICKS = 720_720_000
# Taken off before rounding up, so that floating-point noise does not add a tick.
ROUNDING_NOISE = 1e-3
_LARGEST_TRAFFIC_TABLE = 50_000_000
_REMEMBERED_CELLS = 10_000_000


class Demand(NamedTuple):
    """The orders that stock and time allow, and the stock that they could use.

    A line is one SKU of one order. A bin is one SKU on one pod. An array named ``*_lines`` or
    ``*_bins`` holds offsets: order ``k`` has lines ``order_lines[k]:order_lines[k + 1]``.
    """

    order_lines: Ints
    order_units: Ints
    line_order: Ints
    line_sku: Ints
    line_units: Ints
    sku_bins: Ints
    bin_pod: Ints
    bin_units: Ints


class Floor(NamedTuple):
    """Distances and limits. Work and traffic are in ticks, rounded to the safe side."""

    periods: int
    pick_work: int
    visit_work: int
    period_work: int
    open_limit: Ints
    queue_limit: Ints
    robots: int
    home_travel: Ints  # Periods, by pod and station.
    hop_travel: Ints  # Periods, by station and station.
    pod_corner: Ints
    station_corner: Ints
    capacity: int
    traffic_cells: int
    streets_x_m: Floats
    streets_y_m: Floats
    paths: Floats
    speed_m_s: float
    period_s: float
    traffic_slot_s: float


class Layout:
    """The arrays of one instance, with the names that their indices stand for."""

    def __init__(self, instance: Instance) -> None:
        self.streets = Streets(instance.warehouse)
        self.stations, self.pods = list(instance.stations), list(instance.pods)
        self.station_points = np.array([s.point for s in instance.stations.values()], float)
        self.pod_points = np.array(list(instance.pods.values()), float).reshape(-1, 2)
        self.metres = _distances(self.pod_points, self.station_points)
        self.floor = self._floor(instance)
        bins = _bins_of_wanted_skus(instance)
        self.skus = list(bins)
        self.orders = _possible_orders(instance, bins, self.most_units(self.floor.periods))
        self.demand = self._demand(instance, bins)
        self.pod_units = ints([sum(instance.inventory.get(pod, {}).values()) for pod in self.pods])
        corners = self.floor.pod_corner, self.floor.station_corner
        self.blocking = blocking(instance.warehouse, self.streets, *corners)
        self._footprint = lru_cache(_REMEMBERED_CELLS // self.streets.corners)(self._trace)

    def arrival(self, leg: Leg) -> int:
        if AT_HOME in (leg.origin, leg.target):
            return leg.period + self.floor.home_travel.item(leg.pod, max(leg.origin, leg.target))
        return leg.period + self.floor.hop_travel.item(leg.origin, leg.target)

    def footprint(self, leg: Leg) -> tuple[Ints, Ints]:
        """The traffic cells (an intersection in a slot) that a leg loads, and the loads."""
        ends = self._corner(leg.pod, leg.origin), self._corner(leg.pod, leg.target)
        return self._footprint(*ends, leg.period)

    def most_units(self, periods: int) -> int:
        """The most that one station could pick in so many periods."""
        floor = self.floor
        picking_work = floor.period_work - floor.visit_work
        if picking_work < floor.pick_work:
            return 0
        return picking_work // floor.pick_work * periods if floor.pick_work else UNLIMITED

    def to_plan(self, schedule: Schedule) -> Plan:
        demand, places = self.demand, {AT_HOME: HOME, **dict(enumerate(self.stations))}
        moves = (
            Move(self.pods[leg.pod], places[leg.origin], places[leg.target], leg.period)
            for leg in sorted(schedule.legs, key=lambda leg: leg.period)
        )
        picks = (
            Pick(
                order=self.orders[demand.line_order[take.line]],
                sku=self.skus[demand.line_sku[take.line]],
                pod=self.pods[demand.bin_pod[take.bin]],
                station=places[take.station],
                period=take.period,
                quantity=take.units,
            )
            for take in sorted(schedule.takes, key=lambda t: (t.station, t.period, t.line, t.bin))
        )
        return Plan(tuple(moves), tuple(picks))

    def to_schedule(self, plan: Plan) -> Schedule:
        demand, pods, skus = self.demand, _numbers(self.pods), _numbers(self.skus)
        orders, places = _numbers(self.orders), {HOME: AT_HOME, **_numbers(self.stations)}
        takes = []
        for pick in plan.picks:
            sku = skus[pick.sku]
            line = _find(demand.order_lines, orders[pick.order], demand.line_sku, sku)
            source = _find(demand.sku_bins, sku, demand.bin_pod, pods[pick.pod])
            takes.append(Take(line, source, places[pick.station], pick.period, pick.quantity))
        legs = (Leg(pods[m.pod], m.period, places[m.origin], places[m.target]) for m in plan.moves)
        return Schedule.of(takes, legs)

    def _trace(self, origin: int, target: int, period: int) -> tuple[Ints, Ints]:
        path = self.streets.crossings(origin, target)
        cells = self.streets.slots(period, path.seconds) * self.streets.corners + path.corners
        return cells, _ticks_above(path.shares)

    def _corner(self, pod: int, place: int) -> int:
        floor = self.floor
        return int(floor.pod_corner[pod] if place == AT_HOME else floor.station_corner[place])

    def _floor(self, instance: Instance) -> Floor:
        house, streets, stations = instance.warehouse, self.streets, instance.stations.values()
        pick_work, visit_work = _ticks_above([house.pick_s, house.pod_s]).tolist()
        common = gcd(pick_work, visit_work) or 1
        crossing_s = (np.ptp(streets.xs) + np.ptp(streets.ys)) / house.speed_m_s
        cells = (int(streets.slots(house.periods, crossing_s)[0]) + 1) * streets.corners
        if cells > _LARGEST_TRAFFIC_TABLE:
            raise InputError(
                f"the horizon has {cells:,} slots at intersections, and the limit is "
                f"{_LARGEST_TRAFFIC_TABLE:,}; raise traffic_slot_s or lower periods"
            )
        return Floor(
            periods=house.periods,
            pick_work=pick_work // common,
            visit_work=visit_work // common,
            period_work=_ticks_within(house.period_s) // common,
            open_limit=ints([station.open_orders for station in stations]),
            queue_limit=ints([_limit(station.queue_places) for station in stations]),
            robots=_limit(house.robots),
            home_travel=streets.travel_periods(self.metres),
            hop_travel=streets.travel_periods(_distances(self.station_points, self.station_points)),
            pod_corner=ints([streets.nearest(Point(*home)) for home in instance.pods.values()]),
            station_corner=ints([streets.nearest(station.point) for station in stations]),
            capacity=_ticks_within(house.intersection_capacity),
            traffic_cells=cells,
            streets_x_m=streets.xs,
            streets_y_m=streets.ys,
            paths=streets.paths,
            speed_m_s=float(house.speed_m_s),
            period_s=float(house.period_s),
            traffic_slot_s=float(house.traffic_slot_s),
        )

    def _demand(self, instance: Instance, bins: dict[str, list[tuple[int, int]]]) -> Demand:
        sku_index = _numbers(self.skus)
        lines = [
            (k, sku_index[sku], units)
            for k, order in enumerate(self.orders)
            for sku, units in instance.orders[order].items()
            if units
        ]
        order, sku, units = map(ints, ints(lines).reshape(-1, 3).T)
        pod, stock = map(ints, ints([b for held in bins.values() for b in held]).reshape(-1, 2).T)
        return Demand(
            order_lines=starts_of(np.bincount(order, minlength=len(self.orders))),
            order_units=totals(order, units, len(self.orders)),
            line_order=order,
            line_sku=sku,
            line_units=units,
            sku_bins=starts_of([len(held) for held in bins.values()]),
            bin_pod=pod,
            bin_units=stock,
        )


def _bins_of_wanted_skus(instance: Instance) -> dict[str, list[tuple[int, int]]]:
    wanted = {sku for lines in instance.orders.values() for sku in lines}
    bins = defaultdict(list)
    for index, pod in enumerate(instance.pods):
        for sku, units in instance.inventory.get(pod, {}).items():
            if units and sku in wanted:
                bins[sku].append((index, units))
    return dict(bins)


def _possible_orders(
    instance: Instance, bins: dict[str, list[tuple[int, int]]], most_units: int
) -> list[str]:
    stock = {sku: sum(units for _, units in held) for sku, held in bins.items()}
    return [
        order
        for order, lines in instance.orders.items()
        if 0 < sum(lines.values()) <= most_units
        and all(units <= stock.get(sku, 0) for sku, units in lines.items())
    ]


def _numbers(names: list[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}


def _find(starts: Ints, group: int, values: Ints, value: int) -> int:
    """The index of the group's member that has this value."""
    first, end = starts[group : group + 2].tolist()
    return int(first + values[first:end].tolist().index(value))


def _distances(origins: Floats, targets: Floats) -> Floats:
    metres: Floats = np.abs(origins[:, None] - targets).sum(axis=2)
    return metres


def _ticks_above(amounts: ArrayLike) -> Ints:
    return ints(np.ceil(np.asarray(amounts, float) * TICKS - ROUNDING_NOISE))


def _ticks_within(limit: float | None) -> int:
    """Uses most of the rules' tolerance, to make up for what was rounded up."""
    return UNLIMITED if limit is None else int(min(UNLIMITED, (limit + 0.9 * TOLERANCE) * TICKS))


def _limit(value: int | None) -> int:
    return UNLIMITED if value is None else value
