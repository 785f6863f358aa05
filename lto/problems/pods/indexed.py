"""An instance as numbered arrays, which is what every method works on."""

from collections.abc import Iterable
from copy import copy
from functools import lru_cache
from math import ceil, gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Flags, Floats, Ints, ints, totals
from lto.errors import InputError
from lto.problems.geometry import Point
from lto.problems.pods.demand import demand_of
from lto.problems.pods.floor.blocking import blocking
from lto.problems.pods.floor.locations import Locations
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import TOLERANCE, Instance
from lto.problems.pods.plan import Move, Pick, Plan
from lto.problems.pods.schedule import Leg, Schedule, Take, host_of, is_station

UNLIMITED = 2**60
# Seconds and traffic loads become whole ticks. Every number up to 16 divides this one, so the
# shares of paths on small grids are exact.
TICKS = 720_720_000
# Taken off before rounding up, so that floating-point noise does not add a tick.
ROUNDING_NOISE = 1e-3
_LARGEST_TRAFFIC_TABLE = 50_000_000
_REMEMBERED_CELLS = 10_000_000


class Floor(NamedTuple):
    """Distances and limits. Work and traffic are in ticks, rounded to the safe side."""

    periods: int
    first_period: int  # The instance's period and traffic slot that are counted as 0.
    first_slot: int
    pick_work: int
    visit_work: int
    period_work: int
    open_limit: Ints
    queue_limit: Ints
    robots: int
    home_travel: Ints  # Periods, by pod and station.
    hop_travel: Ints  # Periods, by station and station.
    multi_stop: bool
    flexible_storage: bool
    spare_places: int
    reserved_homes: bool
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


class Taken(NamedTuple):
    """What settled trips and orders use, which no method may change."""

    work: Ints  # By station and period, as are the next two.
    open_orders: Ints
    waiting: Ints
    away: Ints
    traffic: Ints
    pod_out: Flags  # By pod and period: it is not at home at the period's end.


class IndexedInstance:
    """The arrays of an instance, or of a window in it, and the names behind their indices."""

    def __init__(self, instance: Instance, multi_stop: bool = True) -> None:
        self.streets = Streets(instance.warehouse)
        self.stations, self.pods = list(instance.stations), list(instance.pods)
        self.station_points = np.array([s.point for s in instance.stations.values()], float)
        self.pod_points = np.array(list(instance.pods.values()), float).reshape(-1, 2)
        self.metres = _distances(self.pod_points, self.station_points)
        self.locations = Locations(instance)
        self.floor = self._floor(instance, multi_stop)
        self.demand, self.orders, self.skus = demand_of(instance, self.most_units)
        self.taken = self._nothing_taken()
        self.pod_units = ints([sum(instance.inventory.get(pod, {}).values()) for pod in self.pods])
        corners = self.floor.pod_corner, self.floor.station_corner
        self.blocking = blocking(instance.warehouse, self.streets, *corners, self.floor.home_travel)
        self._footprint = lru_cache(_REMEMBERED_CELLS // self.streets.corners)(self._trace)

    @property
    def street_periods(self) -> int:
        """A move may load a traffic slot that ends so many periods after it leaves."""
        return ceil((self.streets.longest_s + self.floor.traffic_slot_s) / self.floor.period_s)

    def part(self, orders: Ints, bin_left: Ints, first: int, last: int) -> "IndexedInstance":
        """Some orders and periods of a whole instance, with nothing taken yet."""
        part, first_slot = copy(self), self.streets.slots(first, 0).item()
        part.floor = self.floor._replace(
            periods=last - first,
            first_period=first,
            first_slot=first_slot,
            traffic_cells=self._cells_until(last) - first_slot * self.streets.corners,
        )
        part.demand, skus = self.demand.part(orders, bin_left, first)
        part.orders, part.skus = [self.orders[k] for k in orders], [self.skus[k] for k in skus]
        part.taken = part._nothing_taken()
        return part

    def until(self, last: int) -> "IndexedInstance":
        """The same without the periods after `last`, as far as no settled trip needs them."""
        shorter, busy = copy(self), np.flatnonzero(self.taken.away).max(initial=0)
        shorter.floor = self.floor._replace(periods=max(last, int(busy)))
        return shorter

    def assigned(self, stations: Ints, shares: Ints) -> "IndexedInstance":
        """With each order tied to a station, and each line to its shares of bins."""
        tied = copy(self)
        tied.demand, lines = self.demand.assigned(stations, shares)
        tied.orders = [self.orders[order] for order in np.unique(self.demand.line_order[lines])]
        tied.skus = [self.skus[sku] for sku in self.demand.line_sku[lines]]
        return tied

    def with_reserved_homes(self) -> "IndexedInstance":
        """The same, but a pod's home stays its own. Only its last trip may take a spare place."""
        reserved, floor = copy(self), self.floor
        has_choice = floor.flexible_storage and floor.spare_places > 0
        reserved.floor = floor._replace(flexible_storage=has_choice, reserved_homes=True)
        return reserved

    def with_fixed_homes(self, hosts: Ints) -> "IndexedInstance":
        """The same, but every trip of a pod begins and ends at the home of its host."""
        fixed, floor = copy(self), self.floor
        fixed.locations = self.locations.moved_to(hosts)
        fixed.pod_points, fixed.metres = self.pod_points[hosts], self.metres[hosts]
        fixed.blocking = self.blocking[hosts]
        fixed.floor = floor._replace(
            flexible_storage=False,
            home_travel=floor.home_travel[hosts],
            pod_corner=floor.pod_corner[hosts],
        )
        return fixed

    def arrival(self, leg: Leg) -> int:
        pod, period, origin, target = leg
        if not is_station(origin):
            return period + self.floor.home_travel.item(host_of(pod, origin), target)
        if not is_station(target):
            return period + self.floor.home_travel.item(host_of(pod, target), origin)
        return period + self.floor.hop_travel.item(origin, target)

    def length(self, leg: Leg) -> float:
        """In metres."""
        low, high = sorted((leg.origin, leg.target))
        if is_station(low):
            return float(abs(self.station_points[low] - self.station_points[high]).sum())
        return float(self.metres[host_of(leg.pod, low), high])

    def footprint(self, leg: Leg) -> tuple[Ints, Ints]:
        """The traffic cells (an intersection in a slot) that a leg loads, and the loads."""
        ends = self._corner(leg.pod, leg.origin), self._corner(leg.pod, leg.target)
        cells, loads = self._footprint(*ends, self.floor.first_period + leg.period)
        return cells - self.floor.first_slot * self.streets.corners, loads

    def traffic_of(self, legs: Iterable[Leg]) -> Ints:
        """By traffic cell, for legs in the instance's own periods, which may lie outside ours."""
        rows = [(self._corner(pod, a), self._corner(pod, b), period) for pod, period, a, b in legs]
        cells, loads = self._trace(*ints(rows).reshape(-1, 3).T)
        cells = cells - self.floor.first_slot * self.streets.corners
        inside = (cells >= 0) & (cells < self.floor.traffic_cells)
        return totals(cells[inside], loads[inside], self.floor.traffic_cells)

    def most_units(self, periods: int) -> int:
        """The most that one station could pick in so many periods."""
        floor = self.floor
        picking_work = floor.period_work - floor.visit_work
        if picking_work < floor.pick_work or periods < 1:
            return 0
        return picking_work // floor.pick_work * periods if floor.pick_work else UNLIMITED

    def periods_of_work(self) -> Floats:
        """By order, if each of its lines takes a visit."""
        demand, floor = self.demand, self.floor
        work = float(floor.pick_work) * demand.order_units
        work += float(floor.visit_work) * np.diff(demand.order_lines)
        return np.asarray(work / max(1, floor.period_work))

    def to_plan(self, schedule: Schedule) -> Plan:
        demand, first = self.demand, self.floor.first_period

        def name(pod: int, place: int) -> str:
            return self.stations[place] if is_station(place) else self.locations.name(pod, place)

        moves = (
            Move(self.pods[pod], name(pod, origin), name(pod, target), first + period)
            for pod, period, origin, target in sorted(schedule.legs, key=lambda leg: leg.period)
        )
        picks = (
            Pick(
                order=self.orders[demand.line_order[take.line]],
                sku=self.skus[demand.line_sku[take.line]],
                pod=self.pods[demand.bin_pod[take.bin]],
                station=self.stations[take.station],
                period=first + take.period,
                quantity=take.units,
            )
            for take in sorted(schedule.takes, key=lambda t: (t.station, t.period, t.line, t.bin))
        )
        return Plan(tuple(moves), tuple(picks))

    def to_schedule(self, plan: Plan) -> Schedule:
        """For a valid plan, and the layout of its whole instance."""
        demand, pods, skus = self.demand, _numbers(self.pods), _numbers(self.skus)
        orders, stations = _numbers(self.orders), _numbers(self.stations)
        takes = []
        for pick in plan.picks:
            sku = skus[pick.sku]
            line = _find(demand.order_lines, orders[pick.order], demand.line_sku, sku)
            source = _find(demand.sku_bins, sku, demand.bin_pod, pods[pick.pod])
            takes.append(Take(line, source, stations[pick.station], pick.period, pick.quantity))

        def place(pod: str, name: str) -> int:
            return stations[name] if name in stations else self.locations.named(pods[pod], name)

        legs = (
            Leg(pods[pod], period, place(pod, origin), place(pod, target))
            for pod, origin, target, period in plan.moves
        )
        return Schedule.of(takes, legs)

    def _trace(self, origin: ArrayLike, target: ArrayLike, period: ArrayLike) -> tuple[Ints, Ints]:
        cells, shares = self.streets.crossings(origin, target, period)
        return cells, _ticks_above(shares)

    def _corner(self, pod: int, place: int) -> int:
        if is_station(place):
            return self.floor.station_corner.item(place)
        return self.floor.pod_corner.item(host_of(pod, place))

    def _cells_until(self, period: int) -> int:
        return (
            self.streets.slots(period, self.streets.longest_s).item() + 1
        ) * self.streets.corners

    def _nothing_taken(self) -> Taken:
        periods = self.floor.periods + 1
        work, open_orders, waiting = np.zeros((3, len(self.stations), periods), np.int64)
        away, traffic = np.zeros(periods, np.int64), np.zeros(self.floor.traffic_cells, np.int64)
        pod_out = np.zeros((len(self.pods), periods), bool)
        return Taken(work, open_orders, waiting, away, traffic, pod_out)

    def _floor(self, instance: Instance, multi_stop: bool) -> Floor:
        house, streets, stations = instance.warehouse, self.streets, instance.stations.values()
        pick_work, visit_work = _ticks_above([house.pick_s, house.pod_s]).tolist()
        common = gcd(pick_work, visit_work) or 1
        cells = self._cells_until(house.periods)
        if cells > _LARGEST_TRAFFIC_TABLE:
            raise InputError(
                f"the horizon has {cells:,} slots at intersections, and the limit is "
                f"{_LARGEST_TRAFFIC_TABLE:,}; raise traffic_slot_s or lower periods"
            )
        return Floor(
            periods=house.periods,
            first_period=0,
            first_slot=0,
            pick_work=pick_work // common,
            visit_work=visit_work // common,
            period_work=_ticks_within(house.period_s) // common,
            open_limit=ints([station.open_orders for station in stations]),
            queue_limit=ints([_limit(station.queue_places) for station in stations]),
            robots=_limit(house.robots),
            home_travel=streets.travel_periods(self.metres),
            hop_travel=streets.travel_periods(_distances(self.station_points, self.station_points)),
            multi_stop=multi_stop,
            flexible_storage=house.flexible_storage,
            spare_places=min(house.spare_places, len(self.pods)),
            reserved_homes=False,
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
