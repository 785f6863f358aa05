"""A wave's picking, with what the features and the repairs ask of it."""

from functools import cached_property

import numpy as np

from lto.arrays import Flags, Ints
from lto.problems.energy.annealer.run import parking_prices
from lto.problems.energy.indexed import Picking, Wave
from lto.problems.energy.waves.parking import park_cheapest


class Solution:
    """A valid picking of a wave, which is never changed.

    Attributes
    ----------
    wave_plan
        The picking with its best parking.
    energy_j
        The energy of that plan.
    """

    def __init__(self, wave: Wave, picking: Picking) -> None:
        self.wave = wave
        self.picking = picking
        self.wave_plan = park_cheapest(wave, picking)
        self.energy_j = self.wave_plan.energy_j

    @property
    def mean_visit_j(self) -> float:
        """The energy of an average visit, which is never zero."""
        return max(1, self.energy_j) / len(self.picking.visiting_pods)

    @cached_property
    def visit_price_j(self) -> Ints:
        """By station and pod: the energy to fetch it, plus what it adds to the best parking."""
        prices = parking_prices(self.wave, self.picking)
        opened_slot_price = prices.slot_price[self.wave.pod_slot]
        return self.wave.energies.fetch + prices.return_price[:, None] - opened_slot_price

    def duties(self, pods: Ints) -> Flags:
        """For each of some visiting pods, and by wanted SKU: whether the SKU is its *duty*.

        A visit's duties are the SKUs that its station needs, and gets from no other pod.
        """
        is_needed = self.wave.need(self.picking.order_station) > 0
        has_one_source = self.wave.supply(self.picking.pod_station) == 1
        is_held = self.wave.stock[pods].toarray() > 0
        stations = self.picking.pod_station[pods]
        return np.asarray(is_held & is_needed[stations] & has_one_source[stations])
