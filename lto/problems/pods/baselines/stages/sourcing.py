"""Which station serves each order, which pods serve each line, and so which pods are called."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.demand import ANY_STATION


class Share(NamedTuple):
    """A line, and one of the bins that it takes units from."""

    line: int
    bin: int


# By share: its units.
Shares = Counter[Share]


class Sourcing:
    """The stations and bins of the orders that have been assigned, which at first are none.

    Attributes
    ----------
    indexed
        The instance.
    stations
        By order: its station, or `ANY_STATION`. An order may have one before it has shares.
    shares
        By order: the units that its lines take from each bin.
    bin_left
        By bin: the units that no order takes.
    uses
        By station and pod: how many shares the pod supplies there.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        self.indexed = indexed
        self.stations: Ints = np.full(len(indexed.orders), ANY_STATION)
        self.shares: dict[int, Shares] = {}
        self.bin_left = indexed.demand.bin_units.copy()
        self.uses = np.zeros((len(indexed.stations), len(indexed.pods)), np.int64)

    @property
    def calls(self) -> int:
        """How many pods the stations call in all: the objective of (48) and (70)."""
        return int(np.count_nonzero(self.uses))

    def all_shares(self) -> dict[Share, int]:
        """The units of every order's shares, sorted by line and bin."""
        merged: dict[Share, int] = {}
        for shares in self.shares.values():
            merged |= shares
        return dict(sorted(merged.items()))

    def add(self, order: int, station: int, shares: Shares) -> None:
        """Give an order that has no shares a station and these shares."""
        self.stations[order] = station
        self.shares[order] = shares
        self._count(order, sign=1)

    def remove(self, order: int) -> Shares:
        """Take an order's shares away, and return them. It keeps its station."""
        self._count(order, sign=-1)
        return self.shares.pop(order)

    def add_greedily(self, orders: Iterable[int], appeal: Ints) -> None:
        """Source orders at their stations: from pods that come anyway, then by highest `appeal`.

        The appeal is by station and pod.
        """
        for order in orders:
            station = self.stations.item(order)
            self.add(order, station, self._greedy_shares(order, station, appeal[station]))

    def _greedy_shares(self, order: int, station: int, pod_appeal: Ints) -> Shares:
        demand = self.indexed.demand
        is_called = self.uses[station] > 0
        shares = Shares()
        for line in demand.lines_of(order):
            bins = demand.stocked_bins(line, self.bin_left)
            pods = demand.bin_pod[bins]
            best_first = bins[np.lexsort((-pod_appeal[pods], ~is_called[pods]))]

            missing = demand.line_units.item(line)
            for source in best_first.tolist():
                units = min(missing, self.bin_left.item(source))
                shares[Share(line, source)] = units
                is_called[demand.bin_pod[source]] = True
                missing -= units
                if not missing:
                    break
        return shares

    def _count(self, order: int, sign: int) -> None:
        """Add an order's shares to the account, or with a `sign` of -1 remove them."""
        for share, units in self.shares[order].items():
            self.bin_left[share.bin] -= sign * units
            self.uses[self.stations[order], self.indexed.demand.bin_pod[share.bin]] += sign
