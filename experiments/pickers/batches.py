"""Section 6.2: orders that arrive over time, with batch periods of several lengths."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from pydantic import with_config

from experiments.pickers.variants import changed, compare
from experiments.study import Labels, SolvingConfig
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.problems.pickers.instance import Instance


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    copies: PositiveCount
    durations_s: list[PositiveCount]
    periods_s: list[PositiveCount]


def run(config: Config) -> None:
    def variants(instance: Instance) -> Iterator[tuple[Labels, Instance]]:
        for duration_s, period_s in product(config.durations_s, config.periods_s):
            stream = arriving(instance, config.copies, duration_s, config.seed)
            labels = {"duration_s": duration_s, "period_s": period_s}
            yield labels, changed(stream, "batch_period_s", period_s)

    compare(__name__, config, variants, ["mean_flow_s", "batches"])


def arriving(instance: Instance, copies: int, duration_s: int, seed: int) -> Instance:
    """So many copies of its orders and stock. Each order arrives at a random second."""
    orders = {f"{name}-{k}": it for k in range(copies) for name, it in instance.orders.items()}
    stock = {k: {sku: copies * n for sku, n in it.items()} for k, it in instance.inventory.items()}
    seconds = np.random.default_rng(seed).integers(1, duration_s + 1, len(orders)).tolist()
    releases = dict(zip(orders, seconds, strict=True))
    return replace(instance, orders=orders, inventory=stock, releases=releases)
