"""Giving orders to stations, for the most pods in common: equations (66) to (69), by local search.

Throughout, `stations` is an array by order, in which one that has no station yet is negative.
"""

import time
from math import ceil

import numpy as np
from scipy.sparse import csr_array

from lto.arrays import Flags, Floats, Ints, ints, members_of, totals
from lto.problems.pods.indexed import IndexedInstance

# By what share a station's units may differ from the mean. The paper leaves the range of (53) and
# (68) open. Ours widens if no even spread fits it.
IMBALANCE = 0.05


class Overlaps:
    """The *overlap* of two orders, the paper's sigma: how many pods hold something for both.

    Attributes
    ----------
    serves
        A sparse matrix by order and pod, with 1 where the pod holds one of the order's SKUs.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        demand = indexed.demand
        lines, bins = members_of(demand.sku_bins, demand.line_sku)
        entries = (demand.line_order[lines], demand.bin_pod[bins])
        shape = (len(indexed.orders), len(indexed.pods))
        lines_held = csr_array((np.ones(len(lines)), entries), shape)
        self.serves = lines_held.sign()
        self._served_by = self.serves.T.tocsr()

    def with_order(self, order: int) -> Floats:
        """By order: its overlap with this one, which has none with itself."""
        overlaps: Floats = (self.serves[[order]] @ self._served_by).toarray()[0]
        overlaps[order] = 0
        return overlaps

    def with_stations(self, stations: Ints, station_count: int) -> Floats:
        """By order and station: its total overlap with the other orders there."""
        is_there = (stations[:, None] == np.arange(station_count)).astype(float)
        with_all_there = self.serves @ (self._served_by @ is_there)
        with_itself = self.serves.sum(axis=1)[:, None] * is_there
        return np.asarray(with_all_there - with_itself)


class Balance:
    """The stations' shares of the work, which equations (53) and (68) keep within a range.

    Attributes
    ----------
    loads
        By station: the units of its orders.
    least, most
        The range of a load.
    """

    def __init__(self, indexed: IndexedInstance, stations: Ints) -> None:
        has_station = stations >= 0
        units = indexed.demand.order_units[has_station]
        self.loads = totals(stations[has_station], units, len(indexed.stations))
        mean = self.loads.mean()
        self.least = int(min(ceil((1 - IMBALANCE) * mean), self.loads.min()))
        self.most = int(max((1 + IMBALANCE) * mean, self.loads.max()))

    def allows(self, origin: int, targets: Ints, units: Ints | int) -> Flags:
        """By target station: whether so many units may go there from the station `origin`."""
        origin_is_in_range = self._is_in_range(self.loads[origin] - units)
        return origin_is_in_range & self._is_in_range(self.loads[targets] + units)

    def shift(self, origin: int, target: int, units: int) -> None:
        """Move units from one station's load to another's."""
        self.loads[origin] -= units
        self.loads[target] += units

    def _is_in_range(self, loads: Ints) -> Flags:
        return (self.least <= loads) & (loads <= self.most)


def spread_evenly(indexed: IndexedInstance, stations: Ints, orders: Ints) -> None:
    """Fill in `stations` for some orders: the largest first, each where there is least to do."""
    units = indexed.demand.order_units
    loads = Balance(indexed, stations).loads
    for order in orders[np.argsort(-units[orders], kind="stable")]:
        stations[order] = loads.argmin()
        loads[stations[order]] += units[order]


class Grouping:
    """A local search for the most overlap within stations. It changes `stations` in place.

    Only `orders` may change their station, and each of them must have one to begin with.
    """

    def __init__(
        self, indexed: IndexedInstance, overlaps: Overlaps, stations: Ints, orders: Ints
    ) -> None:
        self._overlaps = overlaps
        self._stations = stations
        self._orders = orders
        self._units = indexed.demand.order_units
        self._every_station = np.arange(len(indexed.stations))
        self._balance = Balance(indexed, stations)
        # By order and station: its overlap with the other orders there.
        self._overlap_at = overlaps.with_stations(stations, len(indexed.stations))

    def improve(self, rng: np.random.Generator, deadline: float) -> None:
        """Move and swap orders until nothing adds overlap, or until the `deadline`."""
        has_improved = True
        while has_improved:
            has_improved = False
            for order in rng.permutation(self._orders).tolist():
                if time.monotonic() >= deadline:
                    return
                if self._try_move(order) or self._try_swap(order):
                    has_improved = True

    def _try_move(self, order: int) -> bool:
        """Send an order to the station where it gains most. False if it gains nowhere."""
        here = self._stations.item(order)
        gains = self._overlap_at[order] - self._overlap_at[order, here]
        gains *= self._balance.allows(here, self._every_station, self._units.item(order))

        best = int(gains.argmax())
        if gains[best] <= 0:
            return False
        self._send(order, best)
        return True

    def _try_swap(self, order: int) -> bool:
        """Trade stations with the order for which the two gain most. False if there is none."""
        others = self._orders
        here = self._stations.item(order)
        there = ints(self._stations[others])

        own_gains = self._overlap_at[order, there] - self._overlap_at[order, here]
        others_gains = self._overlap_at[others, here] - self._overlap_at[others, there]
        # Each has counted on meeting the other, which leaves.
        gains = own_gains + others_gains - 2 * self._overlaps.with_order(order)[others]
        gains *= self._balance.allows(here, there, self._units[order] - self._units[others])

        best = int(gains.argmax())
        if gains[best] <= 0:
            return False
        self._send(order, there.item(best))
        self._send(others.item(best), here)
        return True

    def _send(self, order: int, target: int) -> None:
        origin = self._stations.item(order)
        overlaps = self._overlaps.with_order(order)
        self._overlap_at[:, origin] -= overlaps
        self._overlap_at[:, target] += overlaps
        self._balance.shift(origin, target, self._units.item(order))
        self._stations[order] = target
