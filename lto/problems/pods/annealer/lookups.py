"""Finding things in a chain, without changing it.

Throughout the annealer, a variable that holds a bin is called `source`, as ``bin`` is Python's.
"""

from lto.annealing.compiler.kernels import inlined
from lto.arrays import NONE
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.indexed.demand import ANY_STATION


@inlined
def station_count(chain: Chain) -> int:
    """How many stations there are."""
    return len(chain.warehouse.open_limit)


@inlined
def slot_of(chain: Chain, station: int, period: int) -> int:
    """The slot that is this station in this period."""
    return station * chain.constants.slots_per_station + period


@inlined
def slots_near(chain: Chain, first: int, last: int, reach: int) -> range:
    """One station's slots from `first` to `last`, and up to `reach` more on either side.

    They stay within the periods that may have picks: from 1 to the chain's last.
    """
    period_zero = first - chain.constants.slot_period[first]
    earliest = max(period_zero + 1, first - reach)
    latest = min(period_zero + chain.last_period, last + reach)
    return range(earliest, latest + 1)


@inlined
def open_limit_at(chain: Chain, slot: int) -> int:
    """How many orders may be open at the slot's station."""
    return int(chain.warehouse.open_limit[chain.constants.slot_station[slot]])


@inlined
def visits_in(chain: Chain, slot: int) -> range:
    """The visits that a slot owns, free ones included."""
    count = chain.constants.visits_per_slot
    return range(slot * count, (slot + 1) * count)


@inlined
def find_visit(chain: Chain, slot: int, pod: int) -> int:
    """The pod's visit in a slot, or `NONE`."""
    for visit in visits_in(chain, slot):
        if chain.state.visit_pod[visit] == pod:
            return visit
    return NONE


@inlined
def free_visit(chain: Chain, slot: int) -> int:
    """A visit of the slot that no pod has, or `NONE`."""
    return find_visit(chain, slot, NONE)


@inlined
def work_of(chain: Chain, visit: int) -> int:
    """The room that a visit and its picks take. A free visit takes none."""
    units = chain.state.visit_units[visit]
    return int(chain.warehouse.visit_work + units * chain.warehouse.pick_work) if units else 0


@inlined
def can_give_more(chain: Chain, visit: int) -> bool:
    """Whether a visit could give one more unit, if need be with as much overload as is allowed."""
    constants = chain.constants
    room_after = chain.state.slot_room[constants.visit_slot[visit]] - chain.warehouse.pick_work
    has_room = room_after >= constants.least_room
    return bool(has_room and chain.state.visit_units[visit] < constants.full_visit_units)


@inlined
def lines_of(chain: Chain, order: int) -> range:
    """The lines that an order is made of."""
    return range(chain.demand.order_lines[order], chain.demand.order_lines[order + 1])


@inlined
def bins_for(chain: Chain, line: int) -> range:
    """The bins of the line's SKU, whether or not they have units left."""
    sku = chain.demand.line_sku[line]
    return range(chain.demand.sku_bins[sku], chain.demand.sku_bins[sku + 1])


@inlined
def offers_of(chain: Chain, pod: int) -> range:
    """Where `Constants.offer_line` has the lines that a pod could supply."""
    return range(chain.constants.pod_offers[pod], chain.constants.pod_offers[pod + 1])


@inlined
def blocking_of(chain: Chain, pod: int, station: int) -> int:
    """How much the pod's trip to a station is in the way of other visits, in percent."""
    return int(chain.constants.blocking[station, chain.warehouse.pod_intersection[pod]])


@inlined
def picks_of(chain: Chain, order: int) -> range:
    """The picks that an order's lines own, free ones included."""
    order_lines = chain.demand.order_lines
    line_picks = chain.constants.line_picks
    return range(line_picks[order_lines[order]], line_picks[order_lines[order + 1]])


@inlined
def order_of(chain: Chain, pick: int) -> int:
    """The order that a pick is for."""
    return int(chain.demand.line_order[chain.constants.pick_line[pick]])


@inlined
def slot_of_pick(chain: Chain, pick: int) -> int:
    """The slot of the pick's visit."""
    return int(chain.constants.visit_slot[chain.state.pick_visit[pick]])


@inlined
def is_planned(chain: Chain, order: int) -> bool:
    """Whether an order has any pick. Between two moves, it then has all of them."""
    return bool(chain.state.order_first_slot[order] != NONE)


@inlined
def is_released(chain: Chain, order: int, slot: int) -> bool:
    """Whether a slot is late enough for the order."""
    return bool(chain.constants.slot_period[slot] >= chain.demand.order_release[order])


@inlined
def may_go_to(chain: Chain, order: int, station: int) -> bool:
    """False if the order is tied to another station."""
    tied_to = chain.demand.order_station[order]
    return tied_to in (ANY_STATION, station)
