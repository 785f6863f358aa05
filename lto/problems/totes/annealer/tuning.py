"""The annealer's temperature and prices over a run."""

from typing import NamedTuple

from lto.annealing.cooling import geometric_between
from lto.problems.totes.annealer.evaluation import Prices


class RoundSettings(NamedTuple):
    """What holds for the steps of one round.

    Attributes
    ----------
    temperature
        A move that costs so much more is accepted with the chance 1/e.
    prices
        The weights of the cost.
    conveyor_chance
        The share of the moves that change a station or a turn at the inlet, and no route.
    """

    temperature: float
    prices: Prices
    conveyor_chance: float


class Tuning(NamedTuple):
    """The annealer's constants, which are tuned on instances that no benchmark uses.

    Attributes
    ----------
    hot, cold
        The first and the last temperature, as multiples of a task's mean driving and handling.
    first_margin, last_margin
        The target lies this share below the best makespan, at the start and at the end.
    driving_price
        For a second of driving, at the start.
    driving_fade, driving_fade_exponent
        The share of that price that is gone at the end. The higher the exponent, the later it goes.
    makespan_price
        For a second of the makespan.
    conveyor_chance
        As in `RoundSettings`. It is small, since no estimate screens a change of the conveyor.
    """

    hot: float = 0.4
    cold: float = 0.015
    first_margin: float = 0.08
    last_margin: float = 0.01
    driving_price: float = 0.04
    driving_fade: float = 0.9
    driving_fade_exponent: int = 4
    makespan_price: float = 0.3
    conveyor_chance: float = 0.01

    def round_settings(self, progress: float, task_s: float, best_makespan: int) -> RoundSettings:
        """The settings at `progress`, from 0 to 1, if a task takes `task_s` on average."""
        margin_s = best_makespan * geometric_between(self.first_margin, self.last_margin, progress)
        faded_share = self.driving_fade * progress**self.driving_fade_exponent
        prices = Prices(
            makespan=self.makespan_price,
            driving=self.driving_price * (1 - faded_share),
            overtime_squared=1 / (1 + margin_s),
            target_s=best_makespan - margin_s,
        )
        return RoundSettings(
            temperature=task_s * geometric_between(self.hot, self.cold, progress),
            prices=prices,
            conveyor_chance=self.conveyor_chance,
        )
