"""Upper bounds on throughput. They forget when and where each pick happens, and the streets."""

import numpy as np

from lto.arrays import members_of, sums
from lto.problems.pods.layout import Layout
from lto.search.relaxation import Relaxation


def simple_bound(layout: Layout) -> int:
    """Every order, or a full visit at every station in every period."""
    full_visits = len(layout.stations) * layout.most_units(layout.floor.periods)
    return min(int(layout.demand.order_units.sum()), full_visits)


def relaxation(layout: Layout) -> Relaxation:
    """Shares of orders, from shares of visits, within the stock and the pickers' total time."""
    demand, floor, programme = layout.demand, layout.floor, Relaxation()
    line, source = members_of(demand.sku_bins, demand.line_sku)
    served = programme.variables(np.ones(len(layout.orders)), gain=demand.order_units)
    offered = np.minimum(demand.line_units[line], demand.bin_units[source])
    units = programme.variables(offered)
    supplier, pods = demand.bin_pod[source], np.arange(len(layout.pods))
    most_visits = np.minimum(sums(supplier, offered, len(pods)), floor.periods)
    visits, full = programme.variables(most_visits), min(layout.most_units(1), offered.sum())

    lines = np.arange(len(demand.line_order))
    wanted = (lines, served[demand.line_order], demand.line_units)
    programme.constrain(wanted, (line, units, -1), limits=np.zeros(len(lines)))
    offers, bins = np.arange(len(line)), np.arange(len(demand.bin_pod))
    programme.constrain((source, units, 1), limits=demand.bin_units)
    # One visit gives no more than a line lacks, than a bin holds, or than a period allows.
    for group, member_of, pod, most in (
        (offers, offers, supplier, offered),
        (bins, source, demand.bin_pod, demand.bin_units),
        (pods, supplier, pods, full),
    ):
        given = (group, visits[pod], -np.minimum(most, full))
        programme.constrain((member_of, units, 1), given, limits=np.zeros(len(group)))
    programme.constrain(
        (0, units, floor.pick_work / floor.period_work),
        (0, visits, floor.visit_work / floor.period_work),
        limits=[len(layout.stations) * floor.periods],
    )
    return programme
