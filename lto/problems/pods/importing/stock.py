"""Making up stock, and spreading stock over pods."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import ceil, sqrt

import numpy as np

from lto.files.numbers import LARGEST_NUMBER

SPARE_SHARE = 0.2

_MOST_COPIES = 30
# One pod reaches a station only every second period, so a large line needs several in turn.
_COPIES_FOR_LARGE_LINES = 4
_LARGE_LINE = 5


class Demand:
    """What the orders ask of each SKU."""

    def __init__(self, orders: dict[str, dict[str, int]]) -> None:
        self.units: dict[str, int] = {}
        self._lines = Counter(sku for lines in orders.values() for sku in lines)
        self._in_large_lines: set[str] = set()
        for lines in orders.values():
            for sku, units in lines.items():
                self.units[sku] = self.units.get(sku, 0) + units
                if units > _LARGE_LINE:
                    self._in_large_lines.add(sku)

    def covering_stock(self) -> dict[str, int]:
        return {sku: units + round(SPARE_SHARE * units) for sku, units in self.units.items()}

    def copies(self, sku: str, stock: int) -> int:
        """On how many pods to keep a SKU. Each one more is more choice, and more work to plan."""
        fewest = _COPIES_FOR_LARGE_LINES if sku in self._in_large_lines else 1
        wanted = min(max(fewest, ceil(sqrt(self._lines[sku]))), _MOST_COPIES, stock)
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
