"""A makespan that no solution of a batch can beat."""

import math

import numpy as np

from lto.arrays import Floats
from lto.problems.pickers.indexed import IndexedInstance


def least_makespan(batch: IndexedInstance) -> int:
    """The larger of two lower bounds on a batch's makespan, in ticks."""
    earliest_starts = _earliest_starts(batch)
    return int(max(_slowest_sku(batch, earliest_starts), _busiest_picker(batch, earliest_starts)))


def _earliest_starts(batch: IndexedInstance) -> Floats:
    """By bin: the first tick at which both a robot and a picker can be at its rack."""
    first_robot = batch.drives.from_start.min(axis=0)
    first_picker = np.where(batch.may_serve, batch.walks.from_start, np.inf).min(axis=0)
    return np.asarray(np.maximum(first_robot, first_picker)[batch.bin_rack])


def _slowest_sku(batch: IndexedInstance, earliest_starts: Floats) -> float:
    """Every SKU must be picked from some bin, and taken to packing."""
    earliest_finishes = earliest_starts + batch.handling + batch.to_packing[batch.bin_rack]
    return float(max(earliest_finishes[bins].min() for bins in batch.sku_bins))


def _busiest_picker(batch: IndexedInstance, earliest_starts: Floats) -> float:
    """Some picker makes at least an equal share of the fewest picks that can fill the orders."""
    fewest_picks = 0
    for demand, bins in zip(batch.sku_demand, batch.sku_bins, strict=True):
        fewest_picks += math.ceil(demand / batch.bin_units[bins].max())

    handling = batch.handling * math.ceil(fewest_picks / batch.picker_count)
    return float(earliest_starts.min() + handling + batch.to_packing[batch.bin_rack].min())
