"""Which pods serve each line, and so which pods each station calls."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from lto.arrays import Ints, ints
from lto.problems.pods.indexed import IndexedInstance

Share = tuple[int, int]  # A line and a bin.
Shares = Counter[Share]


class Sourcing:
    def __init__(self, indexed: IndexedInstance, stations: Ints) -> None:
        self.indexed, self.stations, self._demand = indexed, stations, indexed.demand
        self.shares: dict[int, Shares] = {}  # By order.
        self.bin_left = indexed.demand.bin_units.copy()
        self.uses = np.zeros((len(indexed.stations), len(indexed.pods)), np.int64)

    @property
    def calls(self) -> int:
        """The objective of (48) and (70)."""
        return int(np.count_nonzero(self.uses))

    def lines_of(self, order: int) -> range:
        return range(*self._demand.order_lines[order : order + 2])

    def bins_for(self, line: int) -> Ints:
        bins = np.arange(*self._demand.sku_bins[self._demand.line_sku[line] :][:2])
        return bins[self.bin_left[bins] > 0]

    def add(self, order: int, station: int, shares: Shares) -> None:
        self.stations[order], self.shares[order] = station, shares
        self._book(order, 1)

    def remove(self, order: int) -> Shares:
        self._book(order, -1)
        return self.shares.pop(order)

    def add_greedily(self, orders: Iterable[int], appeal: Ints) -> None:
        """Each line takes from pods that come anyway, and then from the most appealing."""
        for order in orders:
            station, shares = self.stations.item(order), Shares()
            called = self.uses[station] > 0
            for line in self.lines_of(order):
                bins, missing = self.bins_for(line), self._demand.line_units.item(line)
                pods = self._demand.bin_pod[bins]
                for source in bins[np.lexsort((-appeal[station, pods], ~called[pods]))].tolist():
                    shares[line, source] = min(missing, self.bin_left.item(source))
                    called[self._demand.bin_pod[source]] = True
                    if not (missing := missing - shares[line, source]):
                        break
            self.add(order, station, shares)

    def rows(self) -> Ints:
        """Every share's line, bin and units, in the order of the lines."""
        rows = ((*key, units) for shares in self.shares.values() for key, units in shares.items())
        return ints(sorted(rows)).reshape(-1, 3)

    def _book(self, order: int, sign: int) -> None:
        for (_, source), units in self.shares[order].items():
            self.bin_left[source] -= sign * units
            self.uses[self.stations[order], self._demand.bin_pod[source]] += sign
