"""An instance for each region, with the orders that a split gives it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from lto.arrays import Ints
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.regions.borders import Regions


def parts_of(
    instance: Instance, indexed: IndexedInstance, regions: Regions, split: Ints
) -> Iterator[Instance]:
    for region, robots in enumerate(_share_fleet(instance.warehouse.robots, regions.stations)):
        stations = compress(indexed.stations, regions.of_station == region)
        pods = list(compress(indexed.pods, regions.of_pod == region))
        yield Instance(
            replace(instance.warehouse, robots=robots),
            {station: instance.stations[station] for station in stations},
            {pod: instance.pods[pod] for pod in pods},
            {pod: instance.inventory.get(pod, {}) for pod in pods},
            {order: instance.orders[order] for order in compress(indexed.orders, split == region)},
            instance.terms,
        )


def _share_fleet(robots: int | None, stations: Ints) -> list[int | None]:
    if robots is None:
        return [None] * len(stations)
    return list(np.diff(robots * np.cumsum([0, *stations]) // stations.sum()).tolist())
