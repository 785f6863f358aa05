"""Making up stock, and spreading stock over pods."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import ceil, sqrt

import numpy as np

from lto.files.tables.numbers import LARGEST_NUMBER

SPARE_SHARE = 0.2

_MOST_COPIES = 30
# One pod reaches a station only every second period, so a large line needs several in turn.
_COPIES_FOR_LARGE_LINES = 4
_LARGE_LINE = 5


class Demand:
    """What the orders ask of each SKU."""

    def __init__(self, orders: dict[str, dict[str, int]]) -> None:
        self._lines: dict[str, list[int]] = defaultdict(list)
        for lines in orders.values():
            for sku, units in lines.items():
                self._lines[sku].append(units)
        self.units = {sku: sum(lines) for sku, lines in self._lines.items()}

    def covering_stock(self) -> dict[str, int]:
        return {sku: units + round(SPARE_SHARE * units) for sku, units in self.units.items()}

    def copies(self, sku: str, stock: int) -> int:
        """On how many pods to keep a SKU. Each one more is more choice, and more work to plan."""
        lines = self._lines.get(sku, [0])
        fewest = _COPIES_FOR_LARGE_LINES if max(lines) > _LARGE_LINE else 1
        wanted = min(max(fewest, ceil(sqrt(len(lines)))), _MOST_COPIES, stock)
        return max(wanted, ceil(stock / LARGEST_NUMBER))


def spread(
    stock: Mapping[str, int],
    copies: Mapping[str, int],
    locations: Mapping[str, list[str]],
    pods: Sequence[str],
    rng: np.random.Generator,
) -> dict[str, dict[str, int]]:
    """Each SKU in even shares: at its locations if it has any, or else on pods drawn for it."""
    shelves: dict[str, dict[str, int]] = {pod: {} for pod in pods}
    deck: list[str] = []
    for sku, units in stock.items():
        if not (holders := locations.get(sku)):
            count = min(copies[sku], len(pods))
            # Dealing from a shuffled deck fills the pods evenly, and gives no pod a SKU twice.
            if len(deck) < count:
                deck = [pods[k] for k in rng.permutation(len(pods)).tolist()]
            holders = [deck.pop() for _ in range(count)]
        share, rest = divmod(units, len(holders))
        for k, pod in enumerate(holders[:units]):
            shelves[pod][sku] = share + (k < rest)
    return {pod: shelf for pod, shelf in shelves.items() if shelf}
