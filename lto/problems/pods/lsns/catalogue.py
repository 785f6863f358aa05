"""What menus, features and repairs look up about an instance, worked out once."""

from functools import cached_property

import numpy as np

from lto.annealing.ragged import RaggedArray
from lto.arrays import Floats, Ints, starts_of, sums
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.matches import Matches

# Of the orders that a pod holds in full, so many are listed.
_WHOLE_ORDERS_PER_POD = 32


class Catalogue:
    """Facts about the instance `indexed`, each of which is worked out on first use."""

    def __init__(self, indexed: IndexedInstance) -> None:
        self._indexed = indexed

    @cached_property
    def matches(self) -> Matches:
        """What each pod holds of each order."""
        return Matches.of(self._indexed)

    @cached_property
    def whole_orders(self) -> RaggedArray:
        """By pod: orders of which it holds every unit."""
        pods = len(self._indexed.pods)
        is_whole = self.matches.share >= 1
        pod = np.repeat(np.arange(pods), np.diff(self.matches.pod_matches))[is_whole]
        rank = np.arange(len(pod)) - np.searchsorted(pod, pod)
        is_listed = rank < _WHOLE_ORDERS_PER_POD
        return RaggedArray(
            starts=starts_of(np.bincount(pod[is_listed], minlength=pods)),
            items=self.matches.order[is_whole][is_listed],
        )

    @cached_property
    def wanted_units(self) -> Floats:
        """By pod: its stock of the SKUs that some order wants."""
        demand = self._indexed.demand
        return sums(demand.bin_pod, demand.bin_units, len(self._indexed.pods))

    @cached_property
    def pod_metres(self) -> Floats:
        """By pod: the mean distance from its home to the stations."""
        return np.asarray(self._indexed.metres.mean(axis=1))

    @cached_property
    def station_metres(self) -> Floats:
        """By station: its mean distance from the pods' homes."""
        return np.asarray(self._indexed.metres.sum(axis=0) / max(1, len(self._indexed.pods)))

    @cached_property
    def steps_from_stations(self) -> Ints:
        """By station and intersection: how many blocks of streets lie between them."""
        streets = self._indexed.streets
        column, row = np.divmod(np.arange(streets.intersections), streets.rows)
        at_station = self._indexed.warehouse.station_intersection[:, None]
        return np.asarray(abs(column - column[at_station]) + abs(row - row[at_station]))
