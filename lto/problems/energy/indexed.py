"""The instance and its waves as numbered arrays, which is all that a planner sees of them.

Pods, slots and stations are numbered from 0 in the instance's sequence, and orders in that of their
wave. A wave is planned in two parts. Its *picking* sends orders and pods to stations, and its
*parking* gives each of those pods a slot to return to.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from lto.arrays import NONE, Flags, Ints, ints, starts_of
from lto.problems.energy.instance import Instance


class IndexedInstance:
    """What all waves share. It holds no orders, so a planner can't see later ones through it.

    Attributes
    ----------
    station_count, slot_count, pod_count
        How many there are of each.
    fetch_j, back_j
        By station and slot: the energy of a pod's way to the station, and of its way to the slot.
    capacity
        By station: the most orders in a wave.
    balance_lines
        How many more lines one station may have than another. None is no limit.
    sku_numbers
        The number of each SKU that some pod holds.
    stock
        By pod and SKU: 1 if the pod holds it.
    demand
        By SKU: its weight in the instance's forecast. Without a forecast, all are 0.
    first_pod_slot
        By pod: its slot before the first wave.
    """

    def __init__(self, instance: Instance) -> None:
        self.station_count = len(instance.stations)
        self.slot_count = len(instance.slots)
        self.pod_count = len(instance.pods)

        self.fetch_j = instance.trips.fetch_j
        self.back_j = instance.trips.back_j
        self.capacity = ints([station.capacity for station in instance.stations.values()])
        self.balance_lines = instance.warehouse.balance_lines

        pod_skus = [instance.inventory.get(pod, ()) for pod in instance.pods]
        skus = dict.fromkeys(chain.from_iterable(pod_skus))
        self.sku_numbers = {sku: number for number, sku in enumerate(skus)}
        self.stock = _incidence([self.numbers_of(held) for held in pod_skus], len(skus))
        self.demand = np.array([instance.demand.get(sku, 0.0) for sku in skus])

        slot_numbers = {slot: number for number, slot in enumerate(instance.slots)}
        self.first_pod_slot = ints([slot_numbers[slot] for slot in instance.pods.values()])

    def numbers_of(self, skus: tuple[str, ...]) -> Ints:
        """The numbers of the SKUs with these ids."""
        return ints([self.sku_numbers[sku] for sku in skus])

    @cached_property
    def slot_group(self) -> Ints:
        """By slot: the number of its group. A group's slots all have the same energies.

        Models need not tell them apart, which about halves their size: section 4.1.4.
        """
        energies = np.vstack((self.fetch_j, self.back_j))
        _, group = np.unique(energies, axis=1, return_inverse=True)
        return ints(group.ravel())


class Picking(NamedTuple):
    """Which orders and pods go to which stations in a wave.

    Attributes
    ----------
    order_station
        By order: its station, or NONE if it is not picked in this wave.
    pod_station
        By pod: the station that it visits, or NONE.
    """

    order_station: Ints
    pod_station: Ints

    @property
    def visiting_pods(self) -> Ints:
        """The pods that visit a station, in rising order."""
        return np.flatnonzero(self.pod_station != NONE)

    def copy(self) -> "Picking":
        """An equal picking with arrays of its own."""
        return Picking(order_station=self.order_station.copy(), pod_station=self.pod_station.copy())


class Costs(NamedTuple):
    """What a search for a picking minimises, which need not be the energy.

    Attributes
    ----------
    fetch
        By station and pod: the cost of bringing the pod there.
    back
        By station and slot: the cost of a return. It is None for a method that ignores parking
        while it chooses the picking.
    """

    fetch: Ints
    back: Ints | None = None


@dataclass(frozen=True)
class Wave:
    """The orders of one wave, and where the pods stand as it begins.

    The SKUs that these orders name are *wanted*. The tables of a wave have columns for those alone,
    numbered by their position in `wanted_skus`.

    Attributes
    ----------
    indexed
        What all waves share.
    number
        As in the plan, from 1.
    pod_slot
        By pod: its slot as the wave begins.
    orders
        By order: its SKUs, by their numbers in `indexed`.
    order_ids
        By order: its id. The list is empty if the orders are only a guess.
    quota
        How many of the orders to pick. That is all of them, unless the plan waits.
    """

    indexed: IndexedInstance
    number: int
    pod_slot: Ints
    orders: list[Ints]
    order_ids: list[str]
    quota: int

    def after(self, previous: "WavePlan") -> "Wave":
        """The same wave, with the pods where the plan of the previous wave leaves them."""
        return replace(self, pod_slot=previous.pod_slot)

    @cached_property
    def order_sizes(self) -> Ints:
        """By order: the number of its lines."""
        return ints([len(skus) for skus in self.orders])

    @property
    def line_count(self) -> int:
        """The lines of all orders."""
        return int(self.order_sizes.sum())

    @property
    def balance_lines(self) -> int:
        """How many more lines one station may have than another, even if no limit is set."""
        limit = self.indexed.balance_lines
        return self.line_count if limit is None else min(limit, self.line_count)

    @cached_property
    def wanted_skus(self) -> Ints:
        """The SKUs that some order names, by their numbers in `indexed`, in rising order."""
        return np.unique(_joined(self.orders))

    @cached_property
    def lines(self) -> csr_array:
        """By order and wanted SKU: 1 if the order has a line for it."""
        columns = [np.searchsorted(self.wanted_skus, skus) for skus in self.orders]
        return _incidence(columns, len(self.wanted_skus))

    @cached_property
    def stock(self) -> csr_array:
        """By pod and wanted SKU: 1 if the pod holds it."""
        return self.indexed.stock[:, self.wanted_skus]

    @property
    def skus_on_pod(self) -> Ints:
        """By pod: how many wanted SKUs it holds."""
        return ints(np.diff(self.stock.indptr))

    @property
    def useful_pods(self) -> Ints:
        """The pods that hold a wanted SKU."""
        return np.flatnonzero(self.skus_on_pod)

    @property
    def energies(self) -> Costs:
        """The true costs, in joules."""
        return Costs(fetch=self.indexed.fetch_j[:, self.pod_slot], back=self.indexed.back_j)

    @property
    def fetch_energies(self) -> Costs:
        """The costs for a method that ignores the way back, in joules."""
        return Costs(fetch=self.energies.fetch)

    def empty_picking(self) -> Picking:
        """A picking that sends no order and no pod anywhere."""
        return Picking(
            order_station=np.full(len(self.orders), NONE),
            pod_station=np.full(self.indexed.pod_count, NONE),
        )

    def need(self, order_station: Ints) -> Ints:
        """By station and wanted SKU: how many of the station's orders have a line for it."""
        return self._by_station(order_station, self.lines)

    def supply(self, pod_station: Ints) -> Ints:
        """By station and wanted SKU: how many pods bring it there."""
        return self._by_station(pod_station, self.stock)

    def open_slots(self, leaving_pods: Ints) -> Flags:
        """By slot: whether it is empty once the given pods have left."""
        is_open = np.ones(self.indexed.slot_count, bool)
        is_open[self.pod_slot] = False
        is_open[self.pod_slot[leaving_pods]] = True
        return is_open

    def _by_station(self, row_station: Ints, table: csr_array) -> Ints:
        """Sum the rows of a table that belong to each station."""
        belongs = np.equal.outer(np.arange(self.indexed.station_count), row_station)
        return np.asarray(belongs.astype(np.int64) @ table)


class WavePlan(NamedTuple):
    """All decisions for one wave.

    Attributes
    ----------
    wave
        The wave that they are for.
    picking
        The stations of its orders and of the pods.
    pod_slot
        By pod: its slot after the wave.
    """

    wave: Wave
    picking: Picking
    pod_slot: Ints

    @property
    def energy_j(self) -> int:
        """The energy of all visits, there and back."""
        pods = self.picking.visiting_pods
        stations = self.picking.pod_station[pods]
        fetch_j = self.wave.indexed.fetch_j[stations, self.wave.pod_slot[pods]]
        back_j = self.wave.indexed.back_j[stations, self.pod_slot[pods]]
        return int((fetch_j + back_j).sum())


def waves_of(instance: Instance) -> list[Wave]:
    """All waves of an instance. Each has the pods in their first slots, until `Wave.after`."""
    indexed = IndexedInstance(instance)
    return [
        Wave(
            indexed=indexed,
            number=number,
            pod_slot=indexed.first_pod_slot,
            orders=[indexed.numbers_of(instance.orders[order].skus) for order in order_ids],
            order_ids=order_ids,
            quota=len(order_ids),
        )
        for number, order_ids in enumerate(instance.arrivals, start=1)
    ]


def columns_in(table: csr_array, row: int) -> Ints:
    """The columns in which a row of a sparse table has an entry."""
    return ints(table.indices[table.indptr[row] : table.indptr[row + 1]])


def _incidence(rows: list[Ints], column_count: int) -> csr_array:
    """A sparse table with a 1 in each of the columns that each row lists."""
    columns = _joined(rows)
    starts = starts_of([len(row) for row in rows])
    ones = np.ones(len(columns), np.int64)
    return csr_array((ones, columns, starts), shape=(len(rows), column_count))


def _joined(arrays: list[Ints]) -> Ints:
    return np.concatenate(arrays) if arrays else ints([])
