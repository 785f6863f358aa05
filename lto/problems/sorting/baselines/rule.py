"""The rule used in practice (section 4.3), which sees one piece at a time."""

import numpy as np

from lto.arrays import Ints, ints, starts_of
from lto.problems.sorting.indexed import Floor, IndexedInstance


class Backlog:
    """What the orders still lack, and which of them have begun."""

    def __init__(self, floor: Floor) -> None:
        self.demand = floor.demand._replace(line_pieces=floor.demand.line_pieces.copy())
        self.lacking, self.is_open = floor.sizes.copy(), np.zeros(len(floor.orders), bool)
        self.sizes, self.given = floor.sizes, 0
        self.begun = np.zeros_like(floor.sizes)  # By order: the pieces given before its first.
        self._lines = np.lexsort((-floor.sizes[self.demand.line_order], self.demand.line_sku))
        self._sku_lines = starts_of(np.bincount(self.demand.line_sku))

    def wanting(self, sku: int) -> Ints:
        """The lines that lack a SKU, those of the largest orders first."""
        lines = self._lines[self._sku_lines[sku] : self._sku_lines[sku + 1]]
        return lines[self.demand.line_pieces[lines] > 0]

    def by_rule(self, sku: int, rng: np.random.Generator | None = None) -> int:
        """A line of an open order, if any will do. With `rng`, its size doesn't matter."""
        lines = self.wanting(sku)
        if len(of_open := lines[self.is_open[self.demand.line_order[lines]]]):
            lines = of_open
        return int(lines[0 if rng is None else rng.integers(len(lines))])

    def give(self, line: int) -> int:
        """Returns the line's order."""
        order = self.demand.line_order.item(line)
        self.demand.line_pieces[line] -= 1
        if not self.is_open[order]:
            self.begun[order] = self.given
        self.given += 1
        self.lacking[order] -= 1
        self.is_open[order] = self.lacking[order] > 0
        return int(order)


def owners_by_rule(indexed: IndexedInstance, rng: np.random.Generator | None) -> Ints:
    backlog = Backlog(indexed.floor)
    return ints([backlog.give(backlog.by_rule(sku, rng)) for sku in indexed.sequence.tolist()])
