"""A makespan that no schedule of a batch can beat."""

import math

import numpy as np

from lto.problems.pickers.indexed import Batch


def least_makespan(batch: Batch) -> int:
    """The longest of single lines, or the pickers' share of the least handling."""
    walks = np.where(batch.may_serve, batch.walks.first, np.inf).min(axis=0)
    earliest, racks = np.maximum(batch.drives.first.min(axis=0), walks), batch.bin_rack
    rounds = (earliest + batch.handling + batch.to_packing)[racks]
    longest, wanted = max(rounds[own].min() for own in batch.bins_of), [0] * len(batch.bins_of)
    for lines in batch.orders:
        for sku, units in lines.items():
            wanted[sku] += units
    fullest = (max(batch.bins[it].units for it in own) for own in batch.bins_of)
    picks = sum(math.ceil(units / most) for units, most in zip(wanted, fullest, strict=True))
    busiest = batch.handling * math.ceil(picks / batch.pickers)
    return int(max(longest, earliest[racks].min() + busiest + batch.to_packing[racks].min()))
