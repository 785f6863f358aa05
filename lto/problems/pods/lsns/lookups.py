"""Finding an order's lines, and the bins that could supply a line."""

import numpy as np

from lto.arrays import Ints
from lto.problems.pods.demand import Demand


def lines_of(demand: Demand, order: int) -> range:
    """The lines of an order."""
    return range(demand.order_lines[order], demand.order_lines[order + 1])


def stocked_bins(demand: Demand, line: int, bin_left: Ints) -> Ints:
    """The bins of a line's SKU that are not empty, where `bin_left` gives each bin's units."""
    sku = demand.line_sku[line]
    bins = np.arange(demand.sku_bins[sku], demand.sku_bins[sku + 1])
    return bins[bin_left[bins] > 0]
