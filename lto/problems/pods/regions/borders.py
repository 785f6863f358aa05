"""Cutting the floor into rectangles of intersections.

A shortest path stays within the rectangle of its ends, so no two regions share a street.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Ints
from lto.errors import InputError
from lto.problems.pods.indexed import IndexedInstance


class Regions(NamedTuple):
    of_station: Ints
    of_pod: Ints

    @property
    def stations(self) -> Ints:
        """How many each region has."""
        return np.bincount(self.of_station)


def draw_borders(indexed: IndexedInstance, count: int) -> Regions:
    """Each region has a station, and they share the stations and pods as evenly as cuts allow."""
    floor = indexed.floor
    if count > (most := len(set(floor.station_corner.tolist()))):
        raise InputError(
            f"regions={count} is too many: this warehouse has stations at {most} "
            f"intersection{'s' * (most > 1)}, and each region needs one"
        )
    of_corner = np.zeros(indexed.streets.corners, np.int64)
    for region, area in enumerate(_divide(indexed, np.ones(len(of_corner), bool), count)):
        of_corner[area] = region
    return Regions(of_corner[floor.station_corner], of_corner[floor.pod_corner])


def _divide(indexed: IndexedInstance, area: Flags, count: int) -> Iterator[Flags]:
    if count == 1:
        yield area
        return
    _, part, part_count = min(_cuts(indexed, area, count), key=lambda cut: cut[0])
    yield from _divide(indexed, part, part_count)
    yield from _divide(indexed, area & ~part, count - part_count)


def _cuts(indexed: IndexedInstance, area: Flags, count: int) -> Iterator[tuple[float, Flags, int]]:
    """Each straight cut's unevenness, the part on one side of it, and that part's regions."""
    floor, streets = indexed.floor, indexed.streets
    sites = np.unique(floor.station_corner)
    column, row = np.divmod(np.arange(streets.corners), streets.rows)
    for metres in (streets.xs[column], streets.ys[row]):
        for border in np.unique(metres[area])[:-1]:
            part = area & (metres <= border)
            fewest = max(1, count - int((area & ~part)[sites].sum()))
            most = min(count - 1, int(part[sites].sum()))
            if fewest <= most:
                shares = [
                    part[corners].sum() / max(1, area[corners].sum())
                    for corners in (floor.station_corner, floor.pod_corner)
                ]
                part_count = min(most, max(fewest, round(shares[0] * count)))
                unevenness = sum(abs(share - part_count / count) for share in shares)
                # Among even cuts, halving the longer side keeps trips short.
                narrowness = (1 + abs(shares[0] - 0.5)) / np.ptp(metres[area])
                yield unevenness + 0.01 * min(1.0, narrowness), part, part_count
