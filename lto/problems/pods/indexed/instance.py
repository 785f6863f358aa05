"""An instance as numbered arrays: its variants, and what a leg takes in it."""

from collections.abc import Iterable
from copy import copy
from functools import lru_cache
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Floats, Ints, ints, totals
from lto.problems.pods.floor.blocking import blocking
from lto.problems.pods.floor.streets import Streets, manhattan_m
from lto.problems.pods.indexed.demand import index_demand
from lto.problems.pods.indexed.locations import Locations
from lto.problems.pods.indexed.schedule import Leg, host_of, is_station
from lto.problems.pods.indexed.ticks import amounts_in_ticks
from lto.problems.pods.indexed.usage import nothing_settled
from lto.problems.pods.indexed.warehouse import index_warehouse
from lto.problems.pods.instance import Instance

# Footprints are remembered until they could hold so many cells together.
_REMEMBERED_CELLS = 10_000_000


class Footprint(NamedTuple):
    """The traffic cells (an intersection in a slot) that legs load, and the loads in ticks."""

    cells: Ints
    loads: Ints


class IndexedInstance:
    """The arrays of an instance, or of a window in it, and the ids behind their indices.

    Attributes
    ----------
    stations, pods, orders, skus
        The ids, by number. Orders that no plan could serve are left out, as are unwanted SKUs.
    warehouse
        Durations, distances and limits. `multi_stop` goes there.
    demand
        Orders and stock.
    settled
        What is used up already. At first, nothing is.
    streets, locations
        The street grid, and the places in storage.
    station_points, pod_points
        By station and by pod: the x and y of it, or of its home, in metres.
    metres
        By pod and station: the distance from the pod's home.
    blocking
        By pod and station: how much such a trip is in the way of other visits.
    pod_units
        By pod: all its stock, whether any order wants it or not.
    """

    def __init__(self, instance: Instance, multi_stop: bool = True) -> None:
        self.stations = list(instance.stations)
        self.pods = list(instance.pods)
        self.streets = Streets(instance.warehouse)
        self.locations = Locations(instance)

        self.warehouse = index_warehouse(instance, self.streets, multi_stop)
        self.demand, self.orders, self.skus = index_demand(instance, self.warehouse)
        self.settled = nothing_settled(self.warehouse)

        stations = instance.stations.values()
        self.station_points = np.array([station.point for station in stations], float)
        self.pod_points = np.array(list(instance.pods.values()), float).reshape(-1, 2)
        self.metres = manhattan_m(self.pod_points, self.station_points)
        self.blocking = blocking(
            instance.warehouse,
            self.streets,
            homes=self.warehouse.pod_intersection,
            stations=self.warehouse.station_intersection,
            travel=self.warehouse.home_travel,
        )
        self.pod_units = ints([sum(instance.inventory.get(pod, {}).values()) for pod in self.pods])

        remember = lru_cache(maxsize=_REMEMBERED_CELLS // self.streets.intersections)
        self._remembered_footprint = remember(self._footprint_between)

    @property
    def street_periods(self) -> int:
        """A move may load a traffic slot that ends so many periods after it leaves."""
        longest_s = self.streets.longest_s + self.warehouse.traffic_slot_s
        return ceil(longest_s / self.warehouse.period_s)

    def periods_of_work(self) -> Floats:
        """By order: how long it keeps a picker busy, if each of its lines takes a visit."""
        warehouse = self.warehouse
        picking = float(warehouse.pick_work) * self.demand.order_units
        visiting = float(warehouse.visit_work) * np.diff(self.demand.order_lines)
        return np.asarray((picking + visiting) / max(1, warehouse.period_work))

    # Variants. Each is a shallow copy, which shares the arrays that it doesn't change.

    def part(self, orders: Ints, bin_left: Ints, first: int, last: int) -> "IndexedInstance":
        """Some orders and periods of a whole instance, with nothing settled yet.

        Parameters
        ----------
        orders
            The orders to keep, which are numbered afresh in this sequence.
        bin_left
            By bin: the units that they may use.
        first, last
            The periods in which moves may leave. The part counts `first` as 0.
        """
        first_slot = self.streets.slots(first, 0).item()
        earlier_cells = first_slot * self.streets.intersections

        part = copy(self)
        part.warehouse = self.warehouse._replace(
            periods=last - first,
            first_period=first,
            first_slot=first_slot,
            traffic_cells=self.streets.cells_until(last) - earlier_cells,
        )
        part.demand, skus = self.demand.part(orders, bin_left, first)
        part.orders = [self.orders[order] for order in orders]
        part.skus = [self.skus[sku] for sku in skus]
        part.settled = nothing_settled(part.warehouse)
        return part

    def until(self, last: int) -> "IndexedInstance":
        """The same without the periods after `last`, as far as no settled trip needs them."""
        last_settled = int(np.flatnonzero(self.settled.away).max(initial=0))
        shorter = copy(self)
        shorter.warehouse = self.warehouse._replace(periods=max(last, last_settled))
        return shorter

    def assigned(self, stations: Ints, shares: Ints) -> "IndexedInstance":
        """The same with orders tied to stations and lines to bins, as `Demand.assigned` says."""
        tied = copy(self)
        tied.demand, lines = self.demand.assigned(stations, shares)
        tied.orders = [self.orders[order] for order in np.unique(self.demand.line_order[lines])]
        tied.skus = [self.skus[sku] for sku in self.demand.line_sku[lines]]
        return tied

    def with_reserved_homes(self) -> "IndexedInstance":
        """The same, but a pod's home stays its own. Only its last trip may take a spare place."""
        warehouse = self.warehouse
        has_choice = warehouse.flexible_storage and warehouse.spare_places > 0
        reserved = copy(self)
        reserved.warehouse = warehouse._replace(flexible_storage=has_choice, reserved_homes=True)
        return reserved

    def with_fixed_homes(self, hosts: Ints) -> "IndexedInstance":
        """The same, but every trip of pod ``k`` begins and ends at the home of pod ``hosts[k]``."""
        fixed = copy(self)
        fixed.locations = self.locations.moved_to(hosts)
        fixed.pod_points = self.pod_points[hosts]
        fixed.metres = self.metres[hosts]
        fixed.blocking = self.blocking[hosts]
        fixed.warehouse = self.warehouse._replace(
            flexible_storage=False,
            home_travel=self.warehouse.home_travel[hosts],
            pod_intersection=self.warehouse.pod_intersection[hosts],
        )
        return fixed

    # What a leg takes.

    def arrival(self, leg: Leg) -> int:
        """The period in which a leg reaches its target."""
        pod, period, origin, target = leg
        if not is_station(origin):
            return period + self.warehouse.home_travel.item(host_of(pod, origin), target)
        if not is_station(target):
            return period + self.warehouse.home_travel.item(host_of(pod, target), origin)
        return period + self.warehouse.hop_travel.item(origin, target)

    def length_m(self, leg: Leg) -> float:
        """The Manhattan distance between a leg's ends."""
        pod, _, origin, target = leg
        if not is_station(origin):
            return float(self.metres[host_of(pod, origin), target])
        if not is_station(target):
            return float(self.metres[host_of(pod, target), origin])
        return float(abs(self.station_points[origin] - self.station_points[target]).sum())

    def footprint(self, leg: Leg) -> Footprint:
        """The load that a leg puts on the streets (rule 6)."""
        cells, loads = self._remembered_footprint(
            self._intersection_at(leg.pod, leg.origin),
            self._intersection_at(leg.pod, leg.target),
            self.warehouse.first_period + leg.period,
        )
        return Footprint(cells - self._first_cell, loads)

    def traffic_of(self, legs: Iterable[Leg]) -> Ints:
        """By traffic cell: the load of some legs, in ticks.

        Their periods are the whole instance's, and may lie outside this window.
        """
        legs = list(legs)
        cells, loads = self._footprint_between(
            origins=[self._intersection_at(leg.pod, leg.origin) for leg in legs],
            targets=[self._intersection_at(leg.pod, leg.target) for leg in legs],
            periods=[leg.period for leg in legs],
        )
        cells = cells - self._first_cell
        inside = (cells >= 0) & (cells < self.warehouse.traffic_cells)
        return totals(cells[inside], loads[inside], self.warehouse.traffic_cells)

    @property
    def _first_cell(self) -> int:
        """The whole instance's traffic cell that is counted as 0."""
        return self.warehouse.first_slot * self.streets.intersections

    def _footprint_between(
        self, origins: ArrayLike, targets: ArrayLike, periods: ArrayLike
    ) -> Footprint:
        """That of drives between intersections, in the whole instance's periods and cells."""
        crossings = self.streets.crossings(origins, targets, periods)
        return Footprint(cells=crossings.cells, loads=amounts_in_ticks(crossings.shares))

    def _intersection_at(self, pod: int, place: int) -> int:
        if is_station(place):
            return self.warehouse.station_intersection.item(place)
        return self.warehouse.pod_intersection.item(host_of(pod, place))
