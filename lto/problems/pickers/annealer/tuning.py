"""The annealer's constants, and the temperature and prices that they give each round.

A state's cost is in ticks. The makespan is mostly flat, since few moves touch the last robot. So
the cost also counts each robot's *overtime*, by which it finishes after a target that lies below
the best makespan, and the time at which each picker is done. A robot may be overloaded, at a price.
"""

from typing import NamedTuple

import numpy as np

from lto.annealing.cooling import geometric_between
from lto.problems.pickers.indexed import IndexedInstance

# The mean walk between bins is estimated from the walks to so many of them.
_BINS_SAMPLED = 100


class RoundSettings(NamedTuple):
    """What a chain's steps go by during one round.

    Attributes
    ----------
    temperature
        In ticks.
    target
        The tick at which overtime begins.
    squared_overtime_price, makespan_price, picker_finish_price, overload_price
        The weights of the cost's terms.
    extra_move_chance
        After each move of a step, the chance that another joins it.
    """

    temperature: float
    target: float
    squared_overtime_price: float
    makespan_price: float
    picker_finish_price: float
    overload_price: float
    extra_move_chance: float


class Tuning(NamedTuple):
    """Tuned on instances that no benchmark uses. A run passes from first to last geometrically.

    Attributes
    ----------
    first_temperature, last_temperature
        In *pick times*: the mean time that a pick takes a picker, with its walking.
    walk_per_pick
        How much of the mean walk between two bins a pick time holds.
    first_margin, last_margin
        The share by which the target lies below the best makespan.
    makespan_price, picker_finish_price, extra_move_chance
        As in `RoundSettings`.
    overload_price
        In pick times. Each chain multiplies it by an *overload factor* of its own.
    factor_rise, factor_fall
        What that factor is multiplied by, after a round that ends with an overload or without one.
    least_factor, most_factor
        The limits of that factor.
    """

    first_temperature: float = 0.3
    last_temperature: float = 0.04
    walk_per_pick: float = 0.2
    first_margin: float = 0.2
    last_margin: float = 0.05
    makespan_price: float = 0.5
    picker_finish_price: float = 0.15
    extra_move_chance: float = 0.2
    overload_price: float = 1.0
    factor_rise: float = 1.1
    factor_fall: float = 0.95
    least_factor: float = 0.3
    most_factor: float = 100.0

    def pick_time(self, batch: IndexedInstance) -> float:
        """A batch's pick time, in ticks."""
        walks = batch.walks.between[np.ix_(batch.bin_rack, batch.bin_rack[:_BINS_SAMPLED])]
        return float(batch.handling + self.walk_per_pick * walks.mean())

    def next_overload_factor(self, factor: float, is_overloaded: bool) -> float:
        """A chain's overload factor for the next round. It rises while the chain is overloaded."""
        factor *= self.factor_rise if is_overloaded else self.factor_fall
        return min(max(factor, self.least_factor), self.most_factor)

    def round_settings(
        self, progress: float, pick_time: float, best_makespan: int, overload_factor: float
    ) -> RoundSettings:
        """A chain's settings at some `progress` of the run, from 0 to 1. Times are ticks."""
        temperature = geometric_between(self.first_temperature, self.last_temperature, progress)
        margin = best_makespan * geometric_between(self.first_margin, self.last_margin, progress)
        return RoundSettings(
            temperature=pick_time * temperature,
            target=best_makespan - margin,
            # For a robot that finishes at the best makespan, one more tick then costs one.
            squared_overtime_price=1 / (2 * margin),
            makespan_price=self.makespan_price,
            picker_finish_price=self.picker_finish_price,
            overload_price=overload_factor * self.overload_price * pick_time,
            extra_move_chance=self.extra_move_chance,
        )
