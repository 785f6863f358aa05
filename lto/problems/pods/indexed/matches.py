"""Demand as a pod sees it: which orders it could supply, and how sought after it is."""

from typing import NamedTuple

import numpy as np

from lto.arrays import Floats, Ints, members_of, starts_of, sums, totals
from lto.problems.pods.indexed.instance import IndexedInstance

# A line is matched with so many bins, or else a popular SKU's matches would fill memory.
_BINS_PER_LINE = 32


class Matches(NamedTuple):
    """What each pod holds of each order. A *match* is a pod with an order of which it holds a SKU.

    Attributes
    ----------
    pod_matches
        Offsets, by pod, into the matches.
    order, share
        By match: its order, and the share of that order's units which the pod holds.
    match_entries
        Offsets, by match, into the entries.
    line, bin
        By entry: a line of the order, and the pod's bin of that SKU.
    """

    pod_matches: Ints
    order: Ints
    share: Floats
    match_entries: Ints
    line: Ints
    bin: Ints

    @classmethod
    def of(cls, indexed: IndexedInstance) -> "Matches":
        """Those of an instance, sorted by pod and then by order."""
        demand = indexed.demand
        first_bin = demand.sku_bins[demand.line_sku]
        bin_counts = demand.sku_bins[demand.line_sku + 1] - first_bin
        counts = np.minimum(bin_counts, _BINS_PER_LINE)
        line, entry = members_of(starts_of(counts), np.arange(len(counts)))
        # The lines of a popular SKU each get another run of its bins.
        source = first_bin[line] + entry % bin_counts[line]

        codes = demand.bin_pod[source] * len(indexed.orders) + demand.line_order[line]
        distinct, match = np.unique(codes, return_inverse=True)
        pod, order = np.divmod(distinct, max(1, len(indexed.orders)))
        held = np.minimum(demand.line_units[line], demand.bin_units[source])
        by_match = np.argsort(match, kind="stable")
        return cls(
            pod_matches=starts_of(np.bincount(pod, minlength=len(indexed.pods))),
            order=order,
            share=totals(match, held, len(order)) / demand.order_units[order],
            match_entries=starts_of(np.bincount(match)),
            line=line[by_match],
            bin=source[by_match],
        )


def pressure_on_pods(indexed: IndexedInstance) -> Floats:
    """By pod: roughly, for how many lines a period it is the only source."""
    demand = indexed.demand
    warehouse = indexed.warehouse
    holders = np.diff(demand.sku_bins)
    lines = np.bincount(demand.line_sku, minlength=len(holders))
    by_bin = np.repeat(lines / np.maximum(1, holders) ** 2, holders)

    most_units = len(indexed.stations) * warehouse.most_units(warehouse.periods)
    served_share = min(1.0, most_units / max(1, int(demand.order_units.sum())))
    return sums(demand.bin_pod, by_bin, len(indexed.pods)) * served_share / warehouse.periods
