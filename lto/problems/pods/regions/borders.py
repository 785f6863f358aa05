"""Cutting the floor into rectangles of intersections.

A shortest path stays within the rectangle of its ends, so no two regions share a street. An *area*
is such a rectangle, given as a flag for each intersection.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Ints
from lto.errors import InputError
from lto.problems.pods.indexed import IndexedInstance

# So small that the shape of the parts only decides among cuts that are equally even.
_NARROWNESS_WEIGHT = 0.01


class Regions(NamedTuple):
    """The number of the region that each station, and each pod, belongs to."""

    of_station: Ints
    of_pod: Ints

    @property
    def stations(self) -> Ints:
        """By region: how many stations it has."""
        return np.bincount(self.of_station)


class _Cut(NamedTuple):
    """A straight cut: the `area` on one side of it, the `regions` for that side, and its cost."""

    area: Flags
    regions: int
    cost: float


def draw_borders(indexed: IndexedInstance, count: int) -> Regions:
    """Make `count` regions that each have a station, with stations and pods evenly shared."""
    warehouse = indexed.warehouse
    most = len(np.unique(warehouse.station_intersection))
    if count > most:
        raise InputError(
            f"regions={count} is too many: this warehouse has stations at {most} "
            f"intersection{'s' if most > 1 else ''}, and each region needs one"
        )

    whole_floor = np.ones(indexed.streets.intersections, bool)
    of_intersection = np.zeros(indexed.streets.intersections, np.int64)
    for region, area in enumerate(_divide(indexed, whole_floor, count)):
        of_intersection[area] = region
    return Regions(
        of_station=of_intersection[warehouse.station_intersection],
        of_pod=of_intersection[warehouse.pod_intersection],
    )


def _divide(indexed: IndexedInstance, area: Flags, count: int) -> Iterator[Flags]:
    """Make `count` areas of one: by its best cut, and then by dividing both sides."""
    if count == 1:
        yield area
        return
    best = min(_cuts(indexed, area, count), key=lambda cut: cut.cost)
    yield from _divide(indexed, best.area, best.regions)
    yield from _divide(indexed, area & ~best.area, count - best.regions)


def _cuts(indexed: IndexedInstance, area: Flags, count: int) -> Iterator[_Cut]:
    """Each cut between two streets of an area that leaves a station for each of `count` regions."""
    warehouse = indexed.warehouse
    streets = indexed.streets
    with_station = np.unique(warehouse.station_intersection)
    column, row = np.divmod(np.arange(streets.intersections), streets.rows)

    for metres in (streets.xs[column], streets.ys[row]):
        for border in np.unique(metres[area])[:-1]:
            side = area & (metres <= border)
            other_side = area & ~side
            fewest = max(1, count - int(other_side[with_station].sum()))
            most = min(count - 1, int(side[with_station].sum()))
            if fewest > most:
                continue

            station_share = _share(side, area, warehouse.station_intersection)
            pod_share = _share(side, area, warehouse.pod_intersection)
            regions = min(most, max(fewest, round(station_share * count)))
            fair_share = regions / count
            unevenness = abs(station_share - fair_share) + abs(pod_share - fair_share)
            # Halving the longer side keeps trips short.
            narrowness = (1 + abs(station_share - 0.5)) / np.ptp(metres[area])
            cost = unevenness + _NARROWNESS_WEIGHT * min(1.0, narrowness)
            yield _Cut(area=side, regions=regions, cost=cost)


def _share(side: Flags, area: Flags, intersections: Ints) -> float:
    """Of the things at these intersections that are in an area, the share on one side of it."""
    return float(side[intersections].sum() / max(1, area[intersections].sum()))
