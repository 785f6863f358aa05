"""Orders go to stations, for the most pods in common: equations (66) to (69)."""

import time
from math import ceil

import numpy as np
from scipy.sparse import csr_array

from lto.arrays import Flags, Floats, Ints, ints, members_of, totals
from lto.problems.pods.indexed import IndexedInstance

# The paper leaves the range of (53) and (68) open. Ours widens if no even spread fits it.
IMBALANCE = 0.05


class Overlaps:
    """How many pods hold something for both of two orders."""

    def __init__(self, indexed: IndexedInstance) -> None:
        demand = indexed.demand
        line, bins = members_of(demand.sku_bins, demand.line_sku)
        pairs = demand.line_order[line], demand.bin_pod[bins]
        lines = csr_array((np.ones(len(line)), pairs), (len(indexed.orders), len(indexed.pods)))
        self.serves = lines.sign()
        self._served_by = self.serves.T.tocsr()

    def with_order(self, order: int) -> Floats:
        shared: Floats = (self.serves[[order]] @ self._served_by).toarray()[0]
        shared[order] = 0
        return shared

    def with_stations(self, stations: Ints, count: int) -> Floats:
        """By order and station: its overlap with the other orders there."""
        there = (stations[:, None] == np.arange(count)).astype(float)
        own = self.serves.sum(axis=1)[:, None] * there
        return np.asarray(self.serves @ (self._served_by @ there) - own)


class Balance:
    """The units that each station is given, and the range in which they must stay."""

    def __init__(self, indexed: IndexedInstance, stations: Ints) -> None:
        units, placed = indexed.demand.order_units, stations >= 0
        self.loads = totals(stations[placed], units[placed], len(indexed.stations))
        mean = self.loads.mean()
        self.least = int(min(ceil((1 - IMBALANCE) * mean), self.loads.min()))
        self.most = int(max((1 + IMBALANCE) * mean, self.loads.max()))

    def allows(self, origin: int, targets: Ints, units: Ints) -> Flags:
        """Whether so many units may go from one station to each of these."""
        loads = np.stack((self.loads[origin] - units, self.loads[targets] + units))
        return np.asarray(((loads >= self.least) & (loads <= self.most)).all(axis=0))

    def shift(self, origin: int, target: int, units: int) -> None:
        self.loads[origin] -= units
        self.loads[target] += units


def spread_evenly(indexed: IndexedInstance, stations: Ints, orders: Ints) -> None:
    """The largest order first, each to the station with the least to do."""
    units, loads = indexed.demand.order_units, Balance(indexed, stations).loads
    for order in orders[np.argsort(-units[orders], kind="stable")]:
        stations[order] = loads.argmin()
        loads[stations[order]] += units[order]


class Grouping:
    """Moves and swaps orders for as long as that adds overlap. It changes `stations` in place."""

    def __init__(
        self, indexed: IndexedInstance, overlaps: Overlaps, stations: Ints, orders: Ints
    ) -> None:
        self._overlaps, self._stations, self._orders = overlaps, stations, orders
        self._units, self._balance = indexed.demand.order_units, Balance(indexed, stations)
        self._pull = overlaps.with_stations(stations, len(indexed.stations))

    def improve(self, rng: np.random.Generator, deadline: float) -> None:
        improved = True
        while improved:
            improved = False
            for order in rng.permutation(self._orders).tolist():
                if time.monotonic() >= deadline:
                    return
                improved |= self._move(order) or self._swap(order)

    def _move(self, order: int) -> bool:
        here, targets = self._stations.item(order), np.arange(self._pull.shape[1])
        gains = self._pull[order] - self._pull[order, here]
        gains *= self._balance.allows(here, targets, np.full(len(targets), self._units[order]))
        if gains.max() > 0:
            self._send(order, int(gains.argmax()))
        return bool(gains.max() > 0)

    def _swap(self, order: int) -> bool:
        others, pull = self._orders, self._pull
        here, there = self._stations.item(order), ints(self._stations[others])
        gains = pull[order, there] - pull[order, here] + pull[others, here] - pull[others, there]
        gains -= 2 * self._overlaps.with_order(order)[others]
        gains *= self._balance.allows(here, there, self._units[order] - self._units[others])
        if gains[best := gains.argmax()] > 0:
            self._send(order, there.item(best))
            self._send(others.item(best), here)
        return bool(gains[best] > 0)

    def _send(self, order: int, target: int) -> None:
        origin, shared = self._stations.item(order), self._overlaps.with_order(order)
        self._pull[:, origin] -= shared
        self._pull[:, target] += shared
        self._balance.shift(origin, target, self._units.item(order))
        self._stations[order] = target
