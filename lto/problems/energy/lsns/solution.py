"""A wave's picking, with what the features and the repairs ask of it."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from lto.arrays import Flags, Ints
from lto.problems.energy.annealer.run import prices_at
from lto.problems.energy.indexed import Picking, Wave
from lto.problems.energy.parking import park_cheapest


class Standing:
    def __init__(self, wave: Wave, picking: Picking) -> None:
        self.wave, self.picking, self.step = wave, picking, park_cheapest(wave, picking)
        self.energy_j = wave.energy_j(self.step)

    @cached_property
    def prices(self) -> Ints:
        """By station and pod: a visit's energy, with its return at the margin."""
        returning, slots = prices_at(self.wave, self.picking)
        return self.wave.energies.fetch + returning[:, None] - slots[self.wave.homes]

    def duties(self, pods: Ints) -> Flags:
        """By visitor and SKU: what its station needs, and gets from no other pod."""
        stations = self.picking.pod_station[pods]
        need, supply = self.at_stations(self.picking)
        return np.asarray(self.wave.stock[pods].toarray() * (need * (supply == 1))[stations] > 0)

    def at_stations(self, picking: Picking) -> tuple[Ints, Ints]:
        """The orders and the pods, by station and SKU."""
        wave = self.wave
        return self._summed(picking.order_station, wave.lines), self._summed(
            picking.pod_station, wave.stock
        )

    def _summed(self, stations: Ints, table: csr_array) -> Ints:
        return np.asarray(np.equal.outer(np.arange(self.wave.floor.stations), stations) * 1 @ table)
