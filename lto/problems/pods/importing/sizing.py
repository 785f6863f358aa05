"""How many stations, periods and pods suit the orders."""

from collections.abc import Collection
from dataclasses import dataclass
from math import ceil, floor

from lto.problems.pods.instance import Warehouse

MOST_STATIONS = 20
MOST_PODS = 3_360

_SHIFT_S = 8 * 3_600
_MOST_PERIODS = 2_880
_FEWEST_PERIODS = 30
_COMFORTABLE_S = 2 * 3_600
_SLACK = 1.3
# A pod goes out, is picked and comes back. That also leads a shift in.
_TRIP_PERIODS = 4
_PODS_PER_STATION = 24
_BINS_PER_POD = 50


@dataclass(frozen=True)
class Workload:
    """Periods of one station's time, if every line takes a visit of its own."""

    house: Warehouse
    by_order: dict[str, float]
    lines: int

    @classmethod
    def of(cls, orders: dict[str, dict[str, int]], house: Warehouse) -> "Workload":
        # A visit that fills a period still costs pod_s.
        unit = house.pick_s / max(house.period_s - house.pod_s, house.pick_s, 1e-3)
        line = house.pod_s / house.period_s
        work = {o: unit * sum(lines.values()) + line * len(lines) for o, lines in orders.items()}
        return cls(house, work, sum(map(len, orders.values())))

    def stations(self, periods: int | None) -> int:
        """Enough to finish in the horizon, or else in about two hours."""
        available = periods or _COMFORTABLE_S / self.house.period_s
        needed = ceil(_SLACK * sum(self.by_order.values()) / available)
        return min(max(2, needed), MOST_STATIONS, len(self.by_order))

    def periods(self, stations: int, releases: dict[str, int]) -> int:
        """Enough for all the orders, each after its release, but no more than a shift."""
        shift = min(max(floor(_SHIFT_S / self.house.period_s), _FEWEST_PERIODS), _MOST_PERIODS)
        needed = max(self.least_periods(stations), self._after_releases(stations, releases, shift))
        fitting = (work for work in self.by_order.values() if work <= shift)
        needed = _SLACK * max(needed, max(fitting, default=shift)) + _TRIP_PERIODS
        last = max(
            (r + _SLACK * self.by_order[o] for o, r in releases.items() if r < shift), default=0
        )
        return min(max(ceil(max(needed, last + _TRIP_PERIODS) / 10) * 10, _FEWEST_PERIODS), shift)

    def least_periods(self, stations: int) -> float:
        robots = self.house.robots
        driving = self.lines * _TRIP_PERIODS / robots if robots else 0
        return max(sum(self.by_order.values()) / stations, driving)

    def _after_releases(self, stations: int, releases: dict[str, int], shift: int) -> float:
        """When the stations could finish, over the slack that is added to it later."""
        finish = 0.0
        for order in sorted(releases, key=releases.__getitem__):
            if releases[order] < shift:
                finish = max(finish, releases[order] / _SLACK) + self.by_order[order] / stations
        return finish


def pod_count(stations: int, copies: Collection[int]) -> int:
    """Enough to keep the stations fed, and for each SKU's copies to be on different pods."""
    wanted = max(_PODS_PER_STATION * stations, ceil(sum(copies) / _BINS_PER_POD), *copies)
    return min(wanted, MOST_PODS, sum(copies))
