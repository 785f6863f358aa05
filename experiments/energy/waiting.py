"""Section 6.5.2: waiting for all orders, against picking them as they come."""

from experiments.energy.visits import Config, compare


def run(config: Config) -> None:
    compare(__name__, config)
