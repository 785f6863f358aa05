"""A block of a solution, as the kernels of the menu and of the compact repair read it."""

from typing import NamedTuple

from lto.annealing.compiler.kernels import inlined
from lto.arrays import Flags, Ints, ints
from lto.problems.pods.indexed.demand import Demand
from lto.problems.pods.indexed.matches import Matches
from lto.problems.pods.indexed.schedule import is_station as _is_station
from lto.problems.pods.indexed.warehouse import IndexedWarehouse
from lto.problems.pods.lsns.solution import Accounts, Block, Solution

is_station = inlined(_is_station)


class Site(NamedTuple):
    """The instance, the present plan, and a block of it.

    Attributes
    ----------
    pod_out
        As in `SettledUsage`.
    stations, first, last, retimes, slots_per_pod, guests
        As in `Block`.
    """

    warehouse: IndexedWarehouse
    demand: Demand
    matches: Matches
    pod_out: Flags
    plan: Accounts
    stations: Ints
    first: int
    last: int
    retimes: bool
    slots_per_pod: int
    guests: int

    @classmethod
    def of(cls, solution: Solution, matches: Matches, block: Block) -> "Site":
        """The `matches` are those of the solution's instance."""
        indexed = solution.indexed
        return cls(
            warehouse=indexed.warehouse,
            demand=indexed.demand,
            matches=matches,
            pod_out=indexed.settled.pod_out,
            plan=solution.accounts,
            stations=ints(block.stations),
            first=int(block.first),
            last=int(block.last),
            retimes=bool(block.retimes),
            slots_per_pod=int(block.slots_per_pod),
            guests=int(block.guests),
        )


@inlined
def slot_of(site: Site, station: int, period: int) -> int:
    """The number of a station's period."""
    return station * (site.warehouse.periods + 1) + period


@inlined
def has_station(site: Site, station: int) -> bool:
    """Whether a station is one of the block's."""
    found = False
    for at in range(len(site.stations)):
        found |= site.stations[at] == station
    return found


@inlined
def is_in_block(site: Site, station: int, period: int) -> bool:
    """Whether a slot is one of the block's."""
    return site.first <= period <= site.last and has_station(site, station)


@inlined
def lines_of(site: Site, order: int) -> range:
    """The numbers of an order's lines."""
    return range(site.demand.order_lines[order], site.demand.order_lines[order + 1])


@inlined
def bins_for(site: Site, line: int) -> range:
    """The numbers of the bins of a line's SKU."""
    sku = site.demand.line_sku[line]
    return range(site.demand.sku_bins[sku], site.demand.sku_bins[sku + 1])


@inlined
def leaves_time_for(site: Site, pod: int, leg: int, station: int, period: int) -> bool:
    """Whether a pod could make a visit as well as the one that ends with this `leg`."""
    warehouse = site.warehouse
    other = site.plan.legs.origin[leg]
    if other != station and warehouse.multi_stop:
        periods_between = warehouse.hop_travel[other, station]
    else:
        periods_between = warehouse.home_travel[pod, other] + warehouse.home_travel[pod, station]
    return bool(abs(site.plan.legs.period[leg] - period) >= periods_between)
