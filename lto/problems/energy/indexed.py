"""One wave in numbers, which is all that a method sees of an instance at a time."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from lto.arrays import NONE, Flags, Ints, ints, starts_of
from lto.problems.energy.instance import Instance


class Floor:
    """What all waves share. It knows no order."""

    def __init__(self, instance: Instance) -> None:
        self.fetch_j, self.back_j = instance.trips
        self.capacity = ints([it.capacity for it in instance.stations.values()])
        self.balance = instance.warehouse.balance_lines
        stock = [instance.inventory.get(pod, ()) for pod in instance.pods]
        self.skus = {sku: k for k, sku in enumerate(dict.fromkeys(s for own in stock for s in own))}
        self.stock = incidence([self.numbered(own) for own in stock], len(self.skus))
        self.demand = np.array([instance.demand.get(sku, 0.0) for sku in self.skus])
        slots = {slot: k for k, slot in enumerate(instance.slots)}
        self.first_homes = ints([slots[slot] for slot in instance.pods.values()])
        self.stations, self.slots = self.back_j.shape

    def numbered(self, skus: tuple[str, ...]) -> Ints:
        return ints([self.skus[sku] for sku in skus])

    @cached_property
    def slot_place(self) -> Ints:
        """Slots with the same energies are one place: section 4.1.4."""
        columns = np.vstack((self.fetch_j, self.back_j))
        return ints(np.unique(columns, axis=1, return_inverse=True)[1].ravel())


class Picking(NamedTuple):
    """The station of each order and of each pod, or NONE."""

    order_station: Ints
    pod_station: Ints

    @property
    def visitors(self) -> Ints:
        return np.flatnonzero(self.pod_station != NONE)


class Costs(NamedTuple):
    """What a method minimises, which need not be the energy."""

    fetch: Ints  # By station and pod.
    back: Ints | None = None  # By station and slot. None is for a method that parks afterwards.


class Step(NamedTuple):
    """All decisions of a wave."""

    picking: Picking
    homes: Ints  # By pod, afterwards.


@dataclass(frozen=True)
class Wave:
    floor: Floor
    homes: Ints
    orders: list[Ints]
    quota: int  # The orders to pick, which is all unless they have waited.

    @classmethod
    def of(cls, instance: Instance, floor: Floor, orders: list[str]) -> "Wave":
        lines = [floor.numbered(instance.orders[order].skus) for order in orders]
        return cls(floor, floor.first_homes, lines, len(orders))

    def after(self, step: Step) -> "Wave":
        return replace(self, homes=step.homes)

    @cached_property
    def sizes(self) -> Ints:
        return ints(list(map(len, self.orders)))

    @cached_property
    def wanted(self) -> Ints:
        return np.unique(np.concatenate([ints([]), *self.orders]))

    @cached_property
    def lines(self) -> csr_array:
        """By order and wanted SKU."""
        return incidence([np.searchsorted(self.wanted, it) for it in self.orders], len(self.wanted))

    @cached_property
    def stock(self) -> csr_array:
        """By pod and wanted SKU."""
        return self.floor.stock[:, self.wanted]

    @property
    def useful_pods(self) -> Ints:
        return np.flatnonzero(np.diff(self.stock.indptr))

    @property
    def energies(self) -> Costs:
        return Costs(self.floor.fetch_j[:, self.homes], self.floor.back_j)

    def open_slots(self, leaving: Ints) -> Flags:
        is_open = np.ones(self.floor.slots, bool)
        is_open[self.homes] = False
        is_open[self.homes[leaving]] = True
        return is_open

    def energy_j(self, step: Step) -> int:
        floor, pods = self.floor, step.picking.visitors
        at = step.picking.pod_station[pods]
        return int((floor.fetch_j[at, self.homes[pods]] + floor.back_j[at, step.homes[pods]]).sum())


def incidence(rows: list[Ints], columns: int) -> csr_array:
    items, starts = np.concatenate([ints([]), *rows]), starts_of(list(map(len, rows)))
    return csr_array((np.ones(len(items), np.int64), items, starts), shape=(len(rows), columns))


def members(table: csr_array, row: int) -> Ints:
    return ints(table.indices[table.indptr[row] : table.indptr[row + 1]])
