"""What the model knows of a neighbourhood. The first 13 features are those of Table 5."""

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Floats, Ints, sums
from lto.lsns.space import Feature
from lto.problems.pods.indexed import TICKS, IndexedInstance
from lto.problems.pods.lsns.offers import Offers
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.schedule import AT_HOME, Leg

FEATURES = (
    "order_size",
    "requested_share",
    "mean_station_distance",
    "stations",
    "centrality",
    "periods",
    "item_overlap",
    "mean_inventory",
    "x_distance",
    "y_distance",
    "queue_congestion",
    "local_congestion",
    "semi_local_congestion",
    "idle",
    "visits",
    "open_orders",
    "blocking",
    "trip_congestion",
    "relief",
    "covered_units",
    "uncovered_lines",
    "uncovered_overlap",
    "completed_units",
    "ready_units",
    "fitting_units",
    "excess_work",
)


def _feature(name: str, values: ArrayLike, elements: Ints, partners: Ints | None = None) -> Feature:
    return Feature(name, np.asarray(values, float).ravel(), elements, partners)


class Describer:
    def __init__(self, indexed: IndexedInstance) -> None:
        self._indexed = indexed
        demand, floor, streets = indexed.demand, indexed.floor, indexed.streets
        wanted = np.bincount(demand.bin_pod, demand.bin_units, len(indexed.pods))
        self._requested_share = wanted / np.maximum(1, indexed.pod_units)
        self._mean_distance = indexed.metres.mean(axis=1)
        mean_metres = indexed.metres.sum(axis=0) / max(1, len(indexed.pods))
        self._centrality = (1 + mean_metres.min()) / (1 + mean_metres)
        column, row = np.divmod(np.arange(streets.corners), streets.rows)
        at = floor.station_corner[:, None]
        blocks_away = abs(column - column[at]) + abs(row - row[at])
        self._rings = np.array([blocks_away == ring for ring in range(3)], float)
        self._first_slots = streets.slots(np.arange(floor.periods + 1), 0)

    def blocks(self, bookings: Solution, stations: Ints, periods: Ints) -> list[Feature]:
        """Both arrays have a row for each block."""
        each, floor = np.arange(len(stations)), self._indexed.floor
        by_station, by_period = each.repeat(stations.shape[1]), each.repeat(periods.shape[1])
        queue, local, semi_local = self._congestion(bookings)
        work = float(floor.pick_work) * bookings.units + float(floor.visit_work) * bookings.visits
        work += bookings.indexed.taken.work[:, : floor.periods + 1]
        of_slots = {
            "queue_congestion": queue,
            "local_congestion": local,
            "semi_local_congestion": semi_local,
            "idle": 1 - work / floor.period_work,
            "visits": bookings.visits,
            "open_orders": bookings.open_orders,
        }
        slots = (stations[:, :, None], periods[:, None])
        by_slot = by_station.repeat(periods.shape[1])
        return [
            _feature("stations", np.ones(stations.size), by_station),
            _feature("centrality", self._centrality[stations], by_station),
            _feature("periods", np.ones(periods.size), by_period),
            *(_feature(name, values[slots], by_slot) for name, values in of_slots.items()),
        ]

    def elements(
        self, bookings: Solution, block: Block, offers: Offers, orders: Ints, pods: Ints
    ) -> list[Feature]:
        """The menu lists `orders` and then `pods`, both sorted."""
        indexed, stations = self._indexed, list(block.stations)
        pod_at, new = len(orders) + np.arange(len(pods)), ~offers.visiting[pods]
        apart = abs(indexed.pod_points[pods, None] - indexed.station_points[stations])
        relief = np.bincount(offers.pod, offers.relief, len(indexed.pods))
        uncovered, of_overlap = overlaps(offers, orders, pods)
        new_units = offers.order_units[orders] * ~offers.planned[orders]
        return [
            _feature("order_size", offers.order_units[orders], np.arange(len(orders))),
            _feature("requested_share", self._requested_share[pods], pod_at),
            _feature("mean_station_distance", self._mean_distance[pods], pod_at),
            _feature("x_distance", apart[:, :, 0], pod_at.repeat(len(stations))),
            _feature("y_distance", apart[:, :, 1], pod_at.repeat(len(stations))),
            _feature("blocking", indexed.blocking[pods][:, stations].mean(axis=1) * new, pod_at),
            _feature("trip_congestion", self._trip_congestion(bookings, block, pods) * new, pod_at),
            _feature("relief", relief[pods] * new, pod_at),
            *of_overlap,
            *self._fit(bookings, block, new_units, uncovered),
        ]

    def _fit(self, bookings: Solution, block: Block, units: Ints, visits: Floats) -> list[Feature]:
        """Each order's work, with a visit for each uncovered line, against the idle time."""
        floor, each = self._indexed.floor, np.arange(len(units))
        idle = float(max(sum(bookings.room(s, t) for t in block.periods) for s in block.stations))
        work = float(floor.pick_work) * units + float(floor.visit_work) * visits
        share = np.minimum(1, (idle + floor.pick_work) / np.maximum(1, work))
        return [
            _feature("fitting_units", units * share, each),
            _feature("excess_work", np.maximum(0, work - idle) / floor.period_work, each),
        ]

    def _congestion(self, bookings: Solution) -> Floats:
        """Pods crossing each ring of intersections around each station, in each period."""
        loads = bookings.traffic.reshape(-1, self._indexed.streets.corners) / TICKS
        by_period = np.add.reduceat(loads, self._first_slots)
        congestion: Floats = self._rings @ by_period.T
        return congestion

    def _trip_congestion(self, bookings: Solution, block: Block, pods: Ints) -> Floats:
        """The share of a pod's on-time legs to the block for which the streets have no room."""
        floor = self._indexed.floor
        _, samples, home = np.unique(floor.pod_corner[pods], return_index=True, return_inverse=True)
        blocked = np.zeros(len(samples))
        for k, pod in enumerate(pods[samples].tolist()):
            for station in block.stations:
                for period in block.periods:
                    leaves = period - int(floor.home_travel[pod, station])
                    leg = Leg(pod, leaves, AT_HOME, station)
                    blocked[k] += leaves < 0 or not bookings.streets_allow(leg)
        return blocked[home] / (len(block.stations) * len(block.periods))


def overlaps(offers: Offers, orders: Ints, pods: Ints) -> tuple[Floats, list[Feature]]:
    """Each order's uncovered lines, and the features of overlap.

    A waiting order's line is covered if a pod that visits the block anyway holds its SKU.
    """
    order, pod = np.searchsorted(orders, offers.order), np.searchsorted(pods, offers.pod)
    pairs, pair = np.unique(order * len(pods) + pod, return_inverse=True)
    pair_order, pair_pod = np.divmod(pairs, max(1, len(pods)))
    pair_at, order_at = (pair_order, len(orders) + pair_pod), np.arange(len(orders))
    _, first, line = np.unique(offers.line, return_index=True, return_inverse=True)
    waiting, on_hand = ~offers.planned[offers.order], np.zeros(len(first))
    np.maximum.at(on_hand, line, offers.units * offers.visiting[offers.pod] * waiting)
    is_uncovered = (on_hand == 0) & waiting[first]
    uncovered = sums(order[first], is_uncovered, len(orders))
    supplied = np.bincount(pair, is_uncovered[line])
    units = offers.order_units[orders] * ~offers.planned[orders]
    completes = (supplied > 0) & (supplied == uncovered[pair_order])
    return uncovered, [
        _feature("item_overlap", np.bincount(pair, offers.units), *pair_at),
        _feature("mean_inventory", np.bincount(pair, offers.stock) / np.bincount(pair), *pair_at),
        _feature("covered_units", np.bincount(order[first], on_hand, len(orders)), order_at),
        _feature("uncovered_lines", uncovered, order_at),
        _feature("uncovered_overlap", supplied, *pair_at),
        _feature("completed_units", units[pair_order] * completes, *pair_at),
        _feature("ready_units", units * (uncovered == 0), order_at),
    ]
