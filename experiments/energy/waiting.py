"""Section 6.5.2: waiting for all orders, against picking them as they come."""

from experiments.common.config import SolvingConfig
from experiments.energy.visits import compare_energy_and_visits

Config = SolvingConfig


def run(config: Config) -> None:
    """Compare methods that know the orders at different times."""
    compare_energy_and_visits("waiting", config)
