"""What each pod could give each order, if a block were planned afresh.

Units are *in play* if a repair of the block could pick them: those that are picked in the block at
present, and all those of the unserved orders that could join it. An *offer* is a line with units in
play, together with a pod that has stock of its SKU and the time to come.

So that a step costs the same on a floor of any size, only a sample of the unserved orders is in
play. It is drawn pod by pod, so that its orders have pods in common.
"""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.random_numbers import RandomState, new_random_state, random_below
from lto.annealing.scalars import scalar
from lto.annealing.sets import IndexSet, clear, include
from lto.arrays import NONE, Flags, Floats, Ints
from lto.lsns.bulk import OutOfRoom, next_place
from lto.problems.pods.floor.footprints import Trace, trace_drive
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.matches import Matches
from lto.problems.pods.lsns.site import (
    Site,
    bins_for,
    is_in_block,
    is_station,
    leaves_time_for,
    lines_of,
)
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.tables import rows_of

_FIRST_ROOM = 4096
# A pod is asked for so many of its orders, and at most so many pods are asked for each order.
_MATCHES_PER_POD = 48
_PODS_PER_ORDER = 2


class Sample(NamedTuple):
    """The most unserved `orders` in play, and the most `pods_per_line` that don't visit yet."""

    orders: int = 80
    pods_per_line: int = 10


EVERYTHING = Sample(orders=2**40, pods_per_line=2**40)


class Offers(NamedTuple):
    """The offers for one block, sorted by line.

    Attributes
    ----------
    line, order, pod
        By offer: the line, the order that the line belongs to, and the pod.
    units
        By offer: how many of the line's units in play the pod could supply.
    stock
        By offer: the pod's units of the SKU that no pick outside the block uses.
    relief
        By offer: the visits that it would save, if these units came from this pod instead.
    order_units
        By order: its units in play, which is zero if it can't join the block.
    planned
        By order: whether it has picks in the block.
    visiting
        By pod: whether it supplies picks in the block.
    free_slots
        By pod that has an offer: for how many of the block's slots it has the time.
    """

    line: Ints
    order: Ints
    pod: Ints
    units: Ints
    stock: Ints
    relief: Floats
    order_units: Ints
    planned: Flags
    visiting: Flags
    free_slots: Ints


class _Listing(NamedTuple):
    """The offers so far, and room for finding them.

    Attributes
    ----------
    most_units
        Those of the largest order that could fit into the block.
    picks
        The solution's picks in the block.
    asked
        The unserved orders that have been considered.
    """

    site: Site
    sample: Sample
    most_units: int
    random_state: RandomState
    offers: Offers
    size: Ints
    newcomers: Ints
    picks: IndexSet
    asked: IndexSet


class OfferLister:
    """Lists the offers for blocks of one instance. Only one thread may use it."""

    def __init__(
        self, indexed: IndexedInstance, matches: Matches, sample: Sample, rng: np.random.Generator
    ) -> None:
        self._indexed = indexed
        self._matches = matches
        self._sample = sample
        self._random_state = new_random_state(rng)
        self._room = _FIRST_ROOM
        self._asked = IndexSet.empty(len(indexed.orders))

    def offers_for(self, solution: Solution, block: Block) -> Offers:
        """List what could be picked in a block, and from which pods."""
        while True:
            listing = self._empty_listing(solution, block)
            try:
                _list_offers(listing)
                break
            except OutOfRoom:
                self._room *= 4

        offers = listing.offers
        by_line = np.argsort(offers.line[: listing.size[0]], kind="stable")
        return offers._replace(
            line=offers.line[by_line],
            order=offers.order[by_line],
            pod=offers.pod[by_line],
            units=offers.units[by_line],
            stock=offers.stock[by_line],
            relief=offers.relief[by_line],
        )

    def _empty_listing(self, solution: Solution, block: Block) -> _Listing:
        orders = len(self._indexed.orders)
        pods = len(self._indexed.pods)
        offers = Offers(
            line=np.empty(self._room, np.int64),
            order=np.empty(self._room, np.int64),
            pod=np.empty(self._room, np.int64),
            units=np.empty(self._room, np.int64),
            stock=np.empty(self._room, np.int64),
            relief=np.empty(self._room),
            order_units=np.zeros(orders, np.int64),
            planned=np.zeros(orders, bool),
            visiting=np.zeros(pods, bool),
            free_slots=np.full(pods, NONE),
        )
        return _Listing(
            site=Site.of(solution, self._matches, block),
            sample=self._sample,
            most_units=self._indexed.warehouse.most_units(len(block.periods)),
            random_state=self._random_state,
            offers=offers,
            size=scalar(),
            newcomers=scalar(),
            picks=IndexSet.empty(len(solution.picks.owners)),
            asked=self._asked,
        )


@entry_point
def _list_offers(whole_listing: _Listing) -> None:
    listing = by_reference(whole_listing)
    clear(listing.asked)
    _note_picks(listing)
    _offer_planned_lines(listing)
    planned_offers = listing.size[0]

    # The best orders suit a pod that comes anyway, and the next best one that could replace it.
    picks = listing.site.plan.picks
    for at in range(listing.picks.size[0]):
        if 2 * listing.newcomers[0] < listing.sample.orders:
            _ask_orders_of(listing, listing.site.demand.bin_pod[picks.bin[listing.picks.items[at]]])

    orders = len(listing.offers.planned)
    if orders > listing.sample.orders:
        for _ in range(_PODS_PER_ORDER * listing.sample.orders):
            _ask_orders_of(listing, _any_pod(listing, planned_offers))

    first = random_below(listing.random_state, orders)
    for at in range(orders):
        if listing.newcomers[0] >= listing.sample.orders:
            break
        _ask(listing, (first + at) % orders)


@inlined
def _note_picks(listing: _Listing) -> None:
    picks = listing.site.plan.picks
    for pick in range(len(picks.line)):
        if is_in_block(listing.site, picks.station[pick], picks.period[pick]):
            include(listing.picks, pick)
            listing.offers.planned[picks.order[pick]] = True
            listing.offers.order_units[picks.order[pick]] += picks.units[pick]
            listing.offers.visiting[listing.site.demand.bin_pod[picks.bin[pick]]] = True


@kernel
def _offer_planned_lines(listing: _Listing) -> None:
    picks = listing.site.plan.picks
    in_block = listing.picks
    for at in range(in_block.size[0]):
        line = picks.line[in_block.items[at]]
        units = 0
        visits = 0.0
        is_first_of_line = True
        for other_at in range(in_block.size[0]):
            other = in_block.items[other_at]
            if picks.line[other] == line:
                is_first_of_line &= other_at >= at
                units += picks.units[other]
                visits += picks.units[other] / _units_of_visit(listing, other)
        if is_first_of_line:
            _offer_line(listing, line, units, visits)


@inlined
def _units_of_visit(listing: _Listing, pick: int) -> int:
    """All that the visit gives from which a pick in the block comes."""
    picks = listing.site.plan.picks
    bin_pod = listing.site.demand.bin_pod
    units = 0
    for at in range(listing.picks.size[0]):
        other = listing.picks.items[at]
        is_same_pod = bin_pod[picks.bin[other]] == bin_pod[picks.bin[pick]]
        if is_same_pod and picks.period[other] == picks.period[pick]:
            units += picks.units[other]
    return units


@inlined
def _any_pod(listing: _Listing, planned_offers: int) -> int:
    """Mostly, one that has an offer for a planned line."""
    offer = random_below(listing.random_state, planned_offers + planned_offers // 4 + 1)
    if offer < planned_offers:
        return int(listing.offers.pod[offer])
    return random_below(listing.random_state, len(listing.offers.visiting))


@kernel
def _ask_orders_of(listing: _Listing, pod: int) -> None:
    matches = listing.site.matches
    if listing.newcomers[0] >= listing.sample.orders or not _may_come(listing, pod):
        return
    count = matches.pod_matches[pod + 1] - matches.pod_matches[pod]
    first = random_below(listing.random_state, count)
    for at in range(min(count, _MATCHES_PER_POD)):
        _ask(listing, matches.order[matches.pod_matches[pod] + (first + at) % count])


@kernel
def _ask(listing: _Listing, order: int) -> None:
    """Put an order in play, if it is unserved, released in time, small enough and in stock."""
    demand = listing.site.demand
    is_new = not (listing.site.plan.is_served[order] or listing.asked.holds[order])
    if not is_new or listing.newcomers[0] >= listing.sample.orders:
        return
    include(listing.asked, order)
    is_too_large = demand.order_units[order] > listing.most_units
    if is_too_large or demand.order_release[order] > listing.site.last:
        return

    offers_before = listing.size[0]
    for line in lines_of(listing.site, order):
        if _offer_line(listing, line, demand.line_units[line], 0.0) < demand.line_units[line]:
            listing.size[0] = offers_before
            return
    listing.offers.order_units[order] = demand.order_units[order]
    listing.newcomers[0] += 1


@kernel
def _offer_line(listing: _Listing, line: int, in_play: int, visits: float) -> int:
    """List a line's offers, and return their stock. Its units in play take so many `visits`."""
    offers = listing.offers
    demand = listing.site.demand
    bins = bins_for(listing.site, line)
    first = random_below(listing.random_state, len(bins))

    total = 0
    others = 0
    for at in range(len(bins)):
        source = bins.start + (first + at) % len(bins)
        pod = demand.bin_pod[source]
        is_enough = others >= listing.sample.pods_per_line and total >= in_play
        if is_enough and not offers.visiting[pod]:
            continue
        stock = _stock_of(listing, source)
        if stock and _may_come(listing, pod):
            offer = next_place(listing.size, len(offers.line))
            offers.line[offer] = line
            offers.order[offer] = demand.line_order[line]
            offers.pod[offer] = pod
            offers.units[offer] = min(in_play, stock)
            offers.stock[offer] = stock
            offers.relief[offer] = visits * min(in_play, stock) / in_play
            total += stock
            others += not offers.visiting[pod]
    return total


@inlined
def _stock_of(listing: _Listing, source: int) -> int:
    """A bin's units that no pick outside the block uses."""
    plan = listing.site.plan
    stock = plan.bin_left[source]
    if listing.offers.visiting[listing.site.demand.bin_pod[source]]:
        for at in range(listing.picks.size[0]):
            if plan.picks.bin[listing.picks.items[at]] == source:
                stock += plan.picks.units[listing.picks.items[at]]
    return int(stock)


@kernel
def _may_come(listing: _Listing, pod: int) -> bool:
    """Whether a pod visits the block, or has the time to. Counts its free slots, once."""
    site = listing.site
    offers = listing.offers
    if offers.free_slots[pod] == NONE:
        offers.free_slots[pod] = 0
        legs = rows_of(site.plan.legs.pod, pod)
        for station in site.stations:
            for period in range(site.first, site.last + 1):
                offers.free_slots[pod] += _has_time(site, pod, legs, station, period)
    return bool(offers.visiting[pod] or offers.free_slots[pod])


@inlined
def _has_time(site: Site, pod: int, legs: range, station: int, period: int) -> bool:
    """Whether a pod could make a visit, besides those outside the block."""
    # Where storage is flexible, the pod may be anywhere.
    if site.warehouse.flexible_storage:
        return True
    if period < site.warehouse.home_travel[pod, station] or site.pod_out[pod, period]:
        return False
    for leg in legs:
        origin = site.plan.legs.origin[leg]
        stays = is_station(origin) and not is_in_block(site, origin, site.plan.legs.period[leg])
        if stays and not leaves_time_for(site, pod, leg, station, period):
            return False
    return True


@entry_point
def count_blocked_slots(whole_site: Site, whole_trace: Trace, pods: Ints, counts: Ints) -> None:
    """By pod: the block's slots for which its direct leg is too early, or finds no room."""
    site = by_reference(whole_site)
    trace = by_reference(whole_trace)
    warehouse = site.warehouse
    for at in range(len(pods)):
        home = warehouse.pod_intersection[pods[at]]
        for station in site.stations:
            for period in range(site.first, site.last + 1):
                leaves = period - warehouse.home_travel[pods[at], station]
                is_blocked = leaves < 0
                if not is_blocked:
                    target = warehouse.station_intersection[station]
                    trace_drive(warehouse, trace, home, target, leaves)
                    for entry in range(trace.size[0]):
                        load = site.plan.traffic[trace.cells[entry]] + trace.loads[entry]
                        is_blocked |= load > warehouse.capacity
                counts[at] += is_blocked
