"""The annealer's constants. They were tuned on instances that no benchmark uses."""

from typing import NamedTuple

from lto.annealing.cooling import geometric_between

# A uniform draw chooses how a move ruins the picking: the first kind whose limit is above the draw.
# Past the last limit, the move only unassigns orders.
SWAP_STATIONS_BELOW = 0.02
REMOVE_RELATED_VISITS_BELOW = 0.5
REMOVE_RANDOM_VISITS_BELOW = 0.92

# How much a move ruins.
MOST_RANDOM_VISITS = 3
FEWEST_RELATED_DRAWS = 2
MOST_RELATED_DRAWS = 4
MOST_RANDOM_ORDERS = 3

# The chance that visits which have lost their use are cancelled before the picking is recreated.
EARLY_CANCEL_CHANCE = 0.5

# A move may fill a station beyond the balance by up to so many lines, for rebalancing to mend.
MOST_EXTRA_LINES = 2


class RoundSettings(NamedTuple):
    """What holds for all steps of a round.

    Attributes
    ----------
    temperature, imbalance_price
        In the unit of the costs. The price is for each line by which stations are out of balance.
    noise, crowding
        As in `Tuning`.
    """

    temperature: float
    imbalance_price: float
    noise: float
    crowding: float


class Tuning(NamedTuple):
    """The constants from which each round's settings follow.

    Attributes
    ----------
    hot, cold
        The first and the last temperature, in mean costs of a visit.
    imbalance_price
        For each line by which stations are out of balance, in mean costs of a visit.
    noise
        The score of a visit that a move could add is raised by a random share, of up to this.
    crowding
        How much less such a visit is worth for each line too many at its station.
    """

    hot: float = 0.3
    cold: float = 0.05
    imbalance_price: float = 0.4
    noise: float = 0.2
    crowding: float = 0.1

    def round_settings(self, progress: float, mean_visit_cost: float) -> RoundSettings:
        """The settings at a point of the run. `progress` runs from 0, hot, to 1, cold."""
        return RoundSettings(
            temperature=mean_visit_cost * geometric_between(self.hot, self.cold, progress),
            imbalance_price=mean_visit_cost * self.imbalance_price,
            noise=self.noise,
            crowding=self.crowding,
        )


TUNING = Tuning()
