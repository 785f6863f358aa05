"""Putting damaged orders back after a ruin, and new ones into the room that is left."""

from lto.problems.pods.annealer.insertion import complete
from lto.problems.pods.annealer.picking import (
    bins_for,
    drop_order,
    is_planned,
    offers_of,
    periods_near,
    slot_of,
    visits_in,
)
from lto.problems.pods.annealer.ruin import random_visit
from lto.problems.pods.annealer.state import Chain
from lto.search.kernels import kernel
from lto.search.workspace import NONE, below, draw, happens, include, shuffle

GUEST_REACH = 2


@kernel
def recreate(chain: Chain, station: int, around: int) -> None:
    """Leaves every order whole or not planned."""
    _invite_guests(chain, station, around)
    # Going first gives a new order the room that the damaged ones would take straight back.
    if chain.candidates.size[0] and happens(chain.dice, chain.tuning.guest_chance):
        guest = chain.candidates.items[below(chain.dice, chain.candidates.size[0])]
        complete(chain, guest, station, around, True)
    _mend_damaged(chain, around)
    tried = 0
    for _ in range(2):
        _offer_spare_room(chain, station, around)
        _try_candidates(chain, station, around, tried)
        tried = chain.candidates.size[0]
    for at in range(chain.damaged.size[0]):
        if not is_planned(chain, chain.damaged.items[at]):
            _rehome(chain, chain.damaged.items[at])


@kernel
def _invite_guests(chain: Chain, station: int, around: int) -> None:
    """Mostly orders that a pod visiting here could supply, and sometimes any order."""
    dice, offers = chain.dice, chain.lookup.pod_offers
    for _ in range(chain.tuning.guest_draws):
        visit = NONE
        if not happens(dice, chain.tuning.stranger_chance):
            visit = random_visit(chain, station, around, GUEST_REACH)
        if visit == NONE:
            order = below(dice, len(chain.demand.order_units))
        else:
            pod = chain.work.visit_pod[visit]
            offer = offers[pod] + below(dice, offers[pod + 1] - offers[pod])
            order = chain.demand.line_order[chain.lookup.offer_line[offer]]
        if not is_planned(chain, order):
            include(chain.candidates, order)


@kernel
def _mend_damaged(chain: Chain, around: int) -> None:
    shuffle(chain.dice, chain.damaged)
    for at in range(chain.damaged.size[0]):
        order = chain.damaged.items[at]
        station = chain.work.order_station[order]
        if station != NONE and not complete(chain, order, station, around, True):
            drop_order(chain, order)
        if not is_planned(chain, order):
            include(chain.candidates, order)


@kernel
def _offer_spare_room(chain: Chain, station: int, around: int) -> None:
    for period in periods_near(chain, around, chain.tuning.spare_room_reach):
        slot = slot_of(chain, station, period)
        if chain.work.slot_room[slot] >= chain.floor.pick_work:
            for visit in visits_in(chain, slot):
                if chain.work.visit_pod[visit] != NONE:
                    _invite_orders_of(chain, chain.work.visit_pod[visit])


@kernel
def _invite_orders_of(chain: Chain, pod: int) -> None:
    for offer in offers_of(chain, pod):
        order = chain.demand.line_order[chain.lookup.offer_line[offer]]
        if not is_planned(chain, order):
            include(chain.candidates, order)


@kernel
def _try_candidates(chain: Chain, station: int, around: int, first: int) -> None:
    room, tries = 0, chain.tuning.new_order_tries
    for period in periods_near(chain, around, chain.tuning.new_order_reach):
        room += chain.work.slot_room[slot_of(chain, station, period)]
    for at in range(first, chain.candidates.size[0]):
        order = draw(chain.dice, chain.candidates, at)
        work = chain.demand.order_units[order] * chain.floor.pick_work
        if not is_planned(chain, order) and work <= room:
            if complete(chain, order, station, around, True):
                room -= work
            tries -= 1
            if tries == 0:
                return


@kernel
def _rehome(chain: Chain, order: int) -> None:
    """Try wherever a pod that could supply one of the order's lines visits with room to spare."""
    lookup, lines = chain.lookup, chain.demand.order_lines
    for source in bins_for(
        chain, lines[order] + below(chain.dice, lines[order + 1] - lines[order])
    ):
        visit = chain.work.pod_visit[chain.demand.bin_pod[source]]
        if visit == NONE or chain.work.slot_room[lookup.visit_slot[visit]] < chain.floor.pick_work:
            continue
        if complete(chain, order, lookup.visit_station[visit], lookup.visit_period[visit], True):
            return
