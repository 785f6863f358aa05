"""An instance for each region, with the orders that a split gives it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from lto.arrays import Ints, starts_of
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.regions.borders import Regions


def parts_of(
    instance: Instance, indexed: IndexedInstance, regions: Regions, split: Ints
) -> Iterator[Instance]:
    """Each region as an instance of its own. The `split` gives each order's region."""
    fleets = _share_fleet(instance.warehouse.robots, regions.stations)
    for region, robots in enumerate(fleets):
        stations = compress(indexed.stations, regions.of_station == region)
        pods = list(compress(indexed.pods, regions.of_pod == region))
        orders = compress(indexed.orders, split == region)
        yield Instance(
            warehouse=replace(instance.warehouse, robots=robots),
            stations={station: instance.stations[station] for station in stations},
            pods={pod: instance.pods[pod] for pod in pods},
            inventory={pod: instance.inventory.get(pod, {}) for pod in pods},
            orders={order: instance.orders[order] for order in orders},
            terms=instance.terms,
        )


def _share_fleet(robots: int | None, stations: Ints) -> list[int | None]:
    """By region: its robots, in proportion to its `stations`. None is no limit."""
    if robots is None:
        return [None] * len(stations)
    # Rounding the running total, and not each share, leaves no robot over.
    running_total = robots * starts_of(stations) // stations.sum()
    return list(np.diff(running_total).tolist())
