"""Finding things in a chain, without changing it."""

from lto.annealing.compiler.kernels import inlined
from lto.annealing.random_numbers import happens, random_below
from lto.arrays import NONE, Ints
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.demand import ANY_STATION


@inlined
def slot_of(chain: Chain, station: int, period: int) -> int:
    return station * chain.lookup.slots_per_station + period


@inlined
def slots_near(chain: Chain, first: int, last: int, reach: int) -> range:
    """The slots of one station from `first` to `last`, and those within reach of them."""
    base = first - chain.lookup.slot_period[first]
    return range(max(base + 1, first - reach), min(base + chain.last_period, last + reach) + 1)


@inlined
def visits_in(chain: Chain, slot: int) -> range:
    return range(slot * chain.lookup.visits_per_slot, (slot + 1) * chain.lookup.visits_per_slot)


@inlined
def lines_of(chain: Chain, order: int) -> range:
    return range(chain.demand.order_lines[order], chain.demand.order_lines[order + 1])


@inlined
def bins_for(chain: Chain, line: int) -> range:
    sku = chain.demand.line_sku[line]
    return range(chain.demand.sku_bins[sku], chain.demand.sku_bins[sku + 1])


@inlined
def offers_of(chain: Chain, pod: int) -> range:
    return range(chain.lookup.pod_offers[pod], chain.lookup.pod_offers[pod + 1])


@inlined
def picks_of(chain: Chain, order: int) -> range:
    lines, picks = chain.demand.order_lines, chain.lookup.line_picks
    return range(picks[lines[order]], picks[lines[order + 1]])


@inlined
def order_of(chain: Chain, pick: int) -> int:
    return int(chain.demand.line_order[chain.lookup.pick_line[pick]])


@inlined
def is_planned(chain: Chain, order: int) -> bool:
    return bool(chain.work.order_first[order] != NONE)


@inlined
def slot_of_pick(chain: Chain, pick: int) -> int:
    return int(chain.lookup.visit_slot[chain.work.pick_visit[pick]])


@inlined
def work_of(chain: Chain, visit: int) -> int:
    units = chain.work.visit_units[visit]
    return int(chain.floor.visit_work + units * chain.floor.pick_work) if units else 0


@inlined
def find_visit(chain: Chain, slot: int, pod: int) -> int:
    """The pod's visit in a slot. For the pod `NONE`, a visit that is free."""
    for visit in visits_in(chain, slot):
        if chain.work.visit_pod[visit] == pod:
            return visit
    return NONE


@inlined
def any_of(chain: Chain, choices: range) -> int:
    return choices.start + random_below(chain.random_state, choices.stop - choices.start)


@inlined
def random_slot(chain: Chain) -> int:
    station = random_below(chain.random_state, len(chain.floor.open_limit))
    return slot_of(chain, station, 1 + random_below(chain.random_state, chain.last_period))


@inlined
def timely_slot(chain: Chain, order: int) -> int:
    """A random one from the order's release on, and more often than not by its due period."""
    if not chain.lookup.has_terms:
        return random_slot(chain)
    first = min(chain.demand.order_release[order], chain.last_period)
    last = min(max(first, chain.demand.order_due[order]), chain.last_period)
    last = last if happens(chain.random_state, 0.5) else chain.last_period
    station = chain.demand.order_station[order]
    if station == ANY_STATION:
        station = random_below(chain.random_state, len(chain.floor.open_limit))
    return slot_of(chain, station, first + random_below(chain.random_state, last - first + 1))


@inlined
def is_released(chain: Chain, order: int, slot: int) -> bool:
    return bool(chain.lookup.slot_period[slot] >= chain.demand.order_release[order])


@inlined
def may_go_to(chain: Chain, order: int, station: int) -> bool:
    tied = chain.demand.order_station[order]
    return tied in (ANY_STATION, station)


@inlined
def random_visit(chain: Chain, slot: int) -> int:
    """`NONE` if the slot has none."""
    chosen, seen = NONE, 0
    for visit in visits_in(chain, slot):
        if chain.work.visit_pod[visit] != NONE:
            seen += 1
            chosen = visit if random_below(chain.random_state, seen) == 0 else chosen
    return chosen


@inlined
def random_member(chain: Chain, head: int, following: Ints) -> int:
    """From a linked list, or `NONE` if it is empty."""
    chosen, seen = head, 0
    while head != NONE:
        seen += 1
        chosen = head if random_below(chain.random_state, seen) == 0 else chosen
        head = following[head]
    return chosen
