"""Section 6.2: orders that arrive over time, with batch periods of several lengths."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from experiments.common.cases import Variant, with_settings
from experiments.common.config import SolvingConfig, study_keys
from experiments.pickers.variants import compare_variants
from lto.keys import PositiveCount
from lto.problems.pickers.instance import Instance


@study_keys
class Config(SolvingConfig):
    """How the orders arrive, and how they are batched.

    Attributes
    ----------
    copies
        How often each order of an instance arrives.
    durations_s
        Each is a span of time over which all orders arrive.
    periods_s
        Each is a value for the setting ``batch_period_s``.
    """

    copies: PositiveCount
    durations_s: list[PositiveCount]
    periods_s: list[PositiveCount]


def run(config: Config) -> None:
    """Solve each instance with each duration and each batch period."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        for duration_s, period_s in product(config.durations_s, config.periods_s):
            stream = arriving(instance, config.copies, duration_s, config.seed)
            batched = with_settings(stream, batch_period_s=period_s)
            yield Variant({"duration_s": duration_s, "period_s": period_s}, batched)

    compare_variants("batches", config, variants, columns=["mean_flow_s", "batches"])


def arriving(instance: Instance, copies: int, duration_s: int, seed: int) -> Instance:
    """So many `copies` of its orders and stock. Each order arrives at a random second."""
    orders = {
        f"{order}-{copy}": wanted
        for copy in range(copies)
        for order, wanted in instance.orders.items()
    }
    inventory = {}
    for rack, stock in instance.inventory.items():
        inventory[rack] = {sku: copies * units for sku, units in stock.items()}

    seconds = np.random.default_rng(seed).integers(1, duration_s + 1, size=len(orders))
    releases = dict(zip(orders, seconds.tolist(), strict=True))
    return replace(instance, orders=orders, inventory=inventory, releases=releases)
