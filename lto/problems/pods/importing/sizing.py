"""How many stations, periods and pods suit the orders."""

from collections.abc import Collection, Mapping
from math import ceil, floor

from lto.problems.pods.instance import Warehouse

HOUR_S = 3_600

# The most are those of the full size.
_FEWEST_STATIONS = 2
_MOST_STATIONS = 20
_MOST_PODS = 3_360
_PODS_PER_STATION = 24
_SKUS_PER_POD = 50

_SHIFT_S = 8 * HOUR_S
# Without a horizon, there are enough stations to finish in this time.
_COMFORTABLE_S = 2 * HOUR_S
_FEWEST_PERIODS = 30
_MOST_PERIODS = 2_880
# A horizon is rounded up to a multiple of this.
_PERIODS_STEP = 10
# Stations and periods are chosen for this many times the work.
_SLACK = 1.3
# A pod goes out, is picked and comes back. That also leads a shift in.
_TRIP_PERIODS = 4
# Keeps a divisor above 0 where picking takes no time.
_SHORTEST_S = 1e-3


class Workload:
    """An estimate of the time that orders take, if every line has a pod's visit of its own.

    Parameters
    ----------
    orders
        Units by order and then SKU.
    warehouse
        For the times of picking and the number of robots.

    Attributes
    ----------
    by_order
        The periods of one station's time that each order takes.
    """

    def __init__(self, orders: Mapping[str, Mapping[str, int]], warehouse: Warehouse) -> None:
        # A visit that fills a period still costs pod_s.
        picking_s = max(warehouse.period_s - warehouse.pod_s, warehouse.pick_s, _SHORTEST_S)
        periods_per_unit = warehouse.pick_s / picking_s
        periods_per_line = warehouse.pod_s / warehouse.period_s

        self.by_order = {
            order: periods_per_unit * sum(lines.values()) + periods_per_line * len(lines)
            for order, lines in orders.items()
        }
        self._total = sum(self.by_order.values())
        self._line_count = sum(map(len, orders.values()))
        self._warehouse = warehouse

    def stations(self, periods: int | None) -> int:
        """Enough stations to finish in a horizon of `periods`, or with None in about two hours."""
        available = periods or _COMFORTABLE_S / self._warehouse.period_s
        needed = ceil(_SLACK * self._total / available)
        return min(max(_FEWEST_STATIONS, needed), _MOST_STATIONS, len(self.by_order))

    def periods(self, stations: int, releases: Mapping[str, int]) -> int:
        """A horizon in which so many `stations` serve all orders, but no longer than a shift.

        `releases` has the period before which an order can't start, for those that have one.
        """
        shift = floor(_SHIFT_S / self._warehouse.period_s)
        shift = min(max(shift, _FEWEST_PERIODS), _MOST_PERIODS)
        in_shift = {order: release for order, release in releases.items() if release < shift}

        # The stations share the orders, but no order is shared between stations.
        all_orders = max(self.least_periods(stations), self._after_releases(stations, in_shift))
        fitting = (periods for periods in self.by_order.values() if periods <= shift)
        largest_order = max(fitting, default=shift)
        ends = (release + _SLACK * self.by_order[order] for order, release in in_shift.items())
        latest_end = max(ends, default=0)

        needed = max(_SLACK * max(all_orders, largest_order), latest_end) + _TRIP_PERIODS
        rounded = ceil(needed / _PERIODS_STEP) * _PERIODS_STEP
        return min(max(rounded, _FEWEST_PERIODS), shift)

    def least_periods(self, stations: int) -> float:
        """The time that so many `stations` need for all orders, or the robots if that is more."""
        robots = self._warehouse.robots
        driving = self._line_count * _TRIP_PERIODS / robots if robots else 0
        return max(self._total / stations, driving)

    def _after_releases(self, stations: int, releases: Mapping[str, int]) -> float:
        """When the stations could finish the released orders, over the slack that comes later."""
        finish = 0.0
        for order in sorted(releases, key=releases.__getitem__):
            start = max(finish, releases[order] / _SLACK)
            finish = start + self.by_order[order] / stations
        return finish


def pod_count(stations: int, copies: Collection[int]) -> int:
    """Enough pods to keep the `stations` fed, and for each SKU's copies to be on different ones.

    `copies` has, for each SKU, the number of pods that should hold it.
    """
    for_stations = _PODS_PER_STATION * stations
    for_stock = max(ceil(sum(copies) / _SKUS_PER_POD), max(copies))
    return min(max(for_stations, for_stock), _MOST_PODS, sum(copies))
