"""The rule used in practice (section 4.3), which sees one piece at a time.

A piece goes to the largest open order that lacks it. If none does, it opens the largest order that
wants it. `lto.problems.sorting.baselines.dec` gives those orders their points.
"""

import numpy as np

from lto.arrays import Ints, ints, starts_of
from lto.problems.sorting.indexed import IndexedInstance, Setup


class Backlog:
    """What the orders still lack, part of the way through a wave.

    Attributes
    ----------
    demand
        The lines, each with the pieces that it still lacks.
    order_sizes
        By order: how many pieces it wants in all.
    lacking
        By order: how many of them it still lacks.
    is_open
        By order: whether it has some of its pieces, but not all.
    first_piece
        By open order: the piece that it began with.
    next_piece
        The piece at the station, which is also how many have been given out.
    """

    def __init__(self, setup: Setup) -> None:
        demand = setup.demand
        self.demand = demand._replace(line_pieces=demand.line_pieces.copy())
        self.order_sizes = setup.order_sizes
        self.lacking = setup.order_sizes.copy()
        self.is_open = np.zeros(setup.order_count, bool)
        self.first_piece = np.zeros(setup.order_count, np.int64)
        self.next_piece = 0

        # All lines, one SKU after another, and those of the largest orders first within each.
        self._sku_lines = np.lexsort((-setup.order_sizes[demand.line_order], demand.line_sku))
        self._sku_starts = starts_of(np.bincount(demand.line_sku))

    def lines_lacking(self, sku: int) -> Ints:
        """The lines that lack a piece of a SKU, with those of the largest orders first."""
        lines = self._sku_lines[self._sku_starts[sku] : self._sku_starts[sku + 1]]
        return lines[self.demand.line_pieces[lines] > 0]

    def line_by_rule(self, sku: int, rng: np.random.Generator | None = None) -> int:
        """The line that the rule picks for a piece of a SKU.

        With `rng`, chance decides instead of the orders' sizes. Open orders still come first.
        """
        lines = self.lines_lacking(sku)
        open_lines = lines[self.is_open[self.demand.line_order[lines]]]
        if len(open_lines):
            lines = open_lines

        choice = 0 if rng is None else rng.integers(len(lines))
        return int(lines[choice])

    def give(self, line: int) -> int:
        """Give the piece at the station to a line, and return the line's order."""
        order = int(self.demand.line_order[line])
        if not self.is_open[order]:
            self.first_piece[order] = self.next_piece
        self.next_piece += 1

        self.demand.line_pieces[line] -= 1
        self.lacking[order] -= 1
        self.is_open[order] = self.lacking[order] > 0
        return order


def orders_by_rule(indexed: IndexedInstance, rng: np.random.Generator | None = None) -> Ints:
    """Each piece's order under the rule. With `rng`, chance decides instead of size."""
    backlog = Backlog(indexed.setup)
    piece_order = []
    for sku in indexed.piece_sku.tolist():
        line = backlog.line_by_rule(sku, rng)
        piece_order.append(backlog.give(line))
    return ints(piece_order)
