"""What the model knows of a neighbourhood. The first 13 features are those of Table 5."""

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Floats, Ints, ints
from lto.problems.pods.schedule import AT_HOME
from lto.problems.pods.layout import TICKS, Layout
from lto.problems.pods.lsns.bookings import Block, Bookings
from lto.problems.pods.lsns.offers import Offers
from lto.problems.pods.schedule import Leg
from lto.search.space import Feature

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
    "slots",
    "planned_overlap",
    "waiting_share",
    "waiting_overlap",
    "waiting_size",
    "trip_congestion",
    "busy_elsewhere",
    "blocking",
)


def _feature(name: str, values: ArrayLike, elements: Ints, partners: Ints | None = None) -> Feature:
    return Feature(name, np.asarray(values, float), elements, partners)


class Describer:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        demand, floor, streets = layout.demand, layout.floor, layout.streets
        wanted = np.bincount(demand.bin_pod, demand.bin_units, len(layout.pods))
        self._requested_share = wanted / np.maximum(1, layout.pod_units)
        self._mean_distance = layout.metres.mean(axis=1)
        mean_metres = layout.metres.sum(axis=0) / max(1, len(layout.pods))
        self._centrality = (1 + mean_metres.min()) / (1 + mean_metres)
        column, row = np.divmod(np.arange(streets.corners), streets.rows)
        at = floor.station_corner[:, None]
        blocks_away = abs(column - column[at]) + abs(row - row[at])
        self._rings = np.array([blocks_away == ring for ring in range(3)], float)
        self._first_slots = ints([streets.slots(t, np.zeros(1))[0] for t in range(floor.periods + 1)])

    def blocks(self, bookings: Bookings, stations: Ints, periods: Ints) -> list[Feature]:
        """Both arrays have a row for each block."""
        each = np.arange(len(stations))
        by_station, by_period = each.repeat(stations.shape[1]), each.repeat(periods.shape[1])
        by_slot = by_station.repeat(periods.shape[1])
        queue, local, semi_local = (
            ring[stations[:, :, None], periods[:, None, :]].ravel()
            for ring in self._congestion(bookings)
        )
        return [
            _feature("stations", np.ones(stations.size), by_station),
            _feature("centrality", self._centrality[stations.ravel()], by_station),
            _feature("periods", np.ones(periods.size), by_period),
            _feature("slots", np.ones(len(by_slot)), by_slot),
            _feature("queue_congestion", queue, by_slot),
            _feature("local_congestion", local, by_slot),
            _feature("semi_local_congestion", semi_local, by_slot),
        ]

    def elements(
        self, bookings: Bookings, block: Block, offers: Offers, orders: Ints, pods: Ints
    ) -> list[Feature]:
        """The menu lists `orders` and then `pods`, both sorted."""
        order_at, pod_at = np.arange(len(orders)), len(orders) + np.arange(len(pods))
        layout, size = self._layout, offers.order_units[orders]
        apart = abs(layout.pod_points[pods, None] - layout.station_points[list(block.stations)])
        by_station = pod_at.repeat(len(block.stations))
        new = ~offers.visiting[pods]
        return [
            _feature("order_size", size, order_at),
            _feature("waiting_size", size * ~offers.planned[orders], order_at),
            _feature("requested_share", self._requested_share[pods], pod_at),
            _feature("mean_station_distance", self._mean_distance[pods], pod_at),
            _feature("x_distance", apart[:, :, 0].ravel(), by_station),
            _feature("y_distance", apart[:, :, 1].ravel(), by_station),
            _feature("trip_congestion", self._trip_congestion(bookings, block, pods) * new, pod_at),
            _feature("blocking", layout.blocking[pods][:, list(block.stations)].mean(axis=1) * new, pod_at),
            _feature("busy_elsewhere", self._busy_share(bookings, block)[pods] * new, pod_at),
            *self._overlaps(offers, orders, pods),
        ]

    def _overlaps(self, offers: Offers, orders: Ints, pods: Ints) -> list[Feature]:
        pod_count = max(1, len(self._layout.pods))
        pairs, pair = np.unique(offers.order * pod_count + offers.pod, return_inverse=True)
        order, pod = np.divmod(pairs, pod_count)
        at = np.searchsorted(orders, order), len(orders) + np.searchsorted(pods, pod)
        overlap = np.bincount(pair, offers.units)
        planned = offers.planned[order]
        for_planned = np.bincount(pod, overlap * planned, pod_count) * ~offers.visiting
        return [
            _feature("item_overlap", overlap, *at),
            _feature("mean_inventory", np.bincount(pair, offers.stock) / np.bincount(pair), *at),
            _feature("waiting_overlap", overlap * ~planned, *at),
            _feature("waiting_share", overlap * ~planned / offers.order_units[order], *at),
            _feature("planned_overlap", for_planned[pods], len(orders) + np.arange(len(pods))),
        ]

    def _congestion(self, bookings: Bookings) -> Floats:
        """Pods crossing each ring of intersections around each station, in each period."""
        loads = bookings.traffic.reshape(-1, self._layout.streets.corners) / TICKS
        by_period = np.add.reduceat(loads, self._first_slots)
        congestion: Floats = self._rings @ by_period.T
        return congestion

    def _trip_congestion(self, bookings: Bookings, block: Block, pods: Ints) -> Floats:
        """The share of a pod's on-time legs to the block for which the streets have no room."""
        floor = self._layout.floor
        _, samples, home = np.unique(floor.pod_corner[pods], return_index=True, return_inverse=True)
        blocked = np.zeros(len(samples))
        for k, pod in enumerate(pods[samples].tolist()):
            for station in block.stations:
                for period in block.periods:
                    leaves = period - int(floor.home_travel[pod, station])
                    leg = Leg(pod, leaves, AT_HOME, station)
                    blocked[k] += leaves < 0 or not bookings.streets_allow(leg)
        return blocked[home] / (len(block.stations) * len(block.periods))

    def _busy_share(self, bookings: Bookings, block: Block) -> Floats:
        busy = np.zeros(len(self._layout.pods))
        for pod, legs in bookings.routes.items():
            if legs[0].period <= block.last and legs[-1].period >= block.first - 1:
                busy[pod] = len(bookings.periods_away(legs).intersection(block.periods))
        return busy / len(block.periods)
