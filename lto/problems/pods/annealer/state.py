"""The arrays of one annealing chain.

A slot is a station in a period. Each slot owns a fixed range of visits, each line a fixed range of
picks, and each visit two legs: the one that brings its pod, and the one that stores it.
"""

from typing import NamedTuple

import numpy as np

from lto.annealing.journal import Journal
from lto.annealing.random_numbers import RandomState, new_random_state
from lto.annealing.scalars import scalar
from lto.annealing.sets import IndexSet
from lto.arrays import NONE, Flags, Floats, Ints, ints, members_of, starts_of
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.demand import ANY_STATION, NEVER_DUE, Demand
from lto.problems.pods.indexed import TICKS, UNLIMITED, Floor, IndexedInstance

# The places of `Work.tally`.
TALLY_LENGTH = 11
UNITS, VISITS, OPEN_PERIODS, FULLNESS, AWKWARD, BLOCKING = range(6)
OVERLOAD, EXCESS_OPEN, CROWDING = range(6, 9)
URGENCY, PUNCTUALITY = range(9, TALLY_LENGTH)  # What priorities add to the units, and due periods.
PERCENT = 100
NEAREST_PARKING = 64


class Index(NamedTuple):
    """Look-up tables that never change. Every chain shares them."""

    has_terms: bool  # Any release period, due period, priority or tie to a station.
    has_settled_trips: bool
    pod_out: Flags
    slots_per_station: int
    visits_per_slot: int
    full_visit: int  # The units of a visit that fills its period.
    awkward_visit: int  # From so many units on, a visit leaves no room for another.
    grain: int  # Overload is counted in this much work, rounded up.
    least_room: int  # Below zero: how far a slot may be overloaded.
    slot_station: Ints
    slot_period: Ints
    visit_slot: Ints
    visit_station: Ints
    visit_period: Ints
    line_picks: Ints
    pick_line: Ints
    blocking: Ints  # `Layout.blocking` in percent, by station and the pod's intersection.
    pod_offers: Ints
    offer_line: Ints  # The lines that each pod could supply.
    pod_appeal: Floats  # How many those are, with 1 for an average pod.
    smallest_orders: Ints
    is_long: Flags  # By order.
    seating: Ints  # The orders that are swept in, in turn, before the annealing begins.
    first_arrival: Ints  # By station.
    parking: Ints  # By station: the hosts of the nearest locations that have spare places.
    pod_host: Ints
    changes: Ints


class Work(NamedTuple):
    """Who picks what, and when. Every write goes through the journal."""

    tally: Ints
    seated: Ints  # How many of `Index.seating` have had their turn.
    slot_room: Ints
    slot_open: Ints
    bin_left: Ints
    line_missing: Ints
    order_first: Ints  # The slots of its first and last picks.
    order_last: Ints
    pick_units: Ints
    pick_bin: Ints
    pick_visit: Ints
    pick_next: Ints  # On the same visit.
    visit_pod: Ints
    visit_pick: Ints
    visit_units: Ints
    visit_next: Ints  # Of the same pod, in time order.
    pod_visit: Ints


class Routes(NamedTuple):
    """How the pods travel. Every write goes through the journal."""

    traffic: Ints
    away: Ints
    slot_waiting: Ints
    spare_places: Ints  # By a location's host.
    pod_leg: Ints
    leg_next: Ints
    leg_origin: Ints
    leg_target: Ints
    leg_period: Ints
    leg_away_from: Ints


class Chain(NamedTuple):
    demand: Demand
    floor: Floor
    lookup: Index
    tuning: Tuning
    last_period: int  # No pick is planned after it.
    weights: Floats  # What each entry of the tally adds to the score.
    journal: Journal
    work: Work
    routes: Routes
    random_state: RandomState
    best: Ints  # The journal's memory, tally first, at the plan of the highest rank.
    best_finish: Ints
    # Notes that last for one step.
    moved_pods: IndexSet
    overloaded: IndexSet
    stuck_visit: Ints  # The last for which no leg was found.
    # Scratch space.
    noted_pods: IndexSet
    noted_lines: IndexSet
    noted_orders: IndexSet
    pod_bin: Ints
    pod_supply: Ints
    order_cover: Ints


def long_orders(indexed: IndexedInstance, tuning: Tuning) -> Flags:
    return indexed.periods_of_work() > tuning.long_order_periods


def build_index(indexed: IndexedInstance, tuning: Tuning) -> Index:
    demand, floor, pods = indexed.demand, indexed.floor, len(indexed.pods)
    line, bins = members_of(demand.sku_bins, demand.line_sku)
    supplier = demand.bin_pod[bins]
    picks = np.minimum(demand.line_units, np.diff(demand.sku_bins)[demand.line_sku] * floor.periods)
    thin_visit = max(1, floor.pick_work + floor.visit_work)
    by_work = floor.period_work // thin_visit + 1
    by_traffic = floor.capacity // TICKS
    visits = max(1, min(by_work, by_traffic, len(np.unique(supplier))))
    slots = floor.periods + 1
    slot = np.arange(len(indexed.stations) * slots)
    visit_slot = np.repeat(slot, visits)
    offers, full_visit = np.bincount(supplier, minlength=pods), indexed.most_units(periods=1)
    room_beside_thin = max(0, floor.period_work - thin_visit - floor.visit_work)
    blocking = np.zeros((len(indexed.stations), indexed.streets.corners), np.int64)
    blocking[:, floor.pod_corner] = np.rint(PERCENT * indexed.blocking.T)
    late_start, weighty = demand.order_release > 1, demand.order_weight > 1
    tied = demand.order_station != ANY_STATION
    is_long, in_turn = long_orders(indexed, tuning), demand.most_pressing_first()
    return Index(
        has_terms=bool(np.any(late_start | (demand.order_due != NEVER_DUE) | weighty | tied)),
        has_settled_trips=bool(indexed.taken.pod_out.any()),
        pod_out=indexed.taken.pod_out,
        slots_per_station=slots,
        visits_per_slot=visits,
        full_visit=full_visit,
        awkward_visit=room_beside_thin // floor.pick_work + 1 if floor.pick_work else full_visit,
        grain=(thin_visit + 1) // 2,
        least_room=-2 * thin_visit,
        slot_station=slot // slots,
        slot_period=slot % slots,
        visit_slot=visit_slot,
        visit_station=visit_slot // slots,
        visit_period=visit_slot % slots,
        line_picks=starts_of(picks),
        pick_line=np.repeat(np.arange(len(picks)), picks),
        blocking=blocking,
        pod_offers=starts_of(offers),
        offer_line=line[np.argsort(supplier, kind="stable")],
        pod_appeal=offers / offers.mean(),
        smallest_orders=np.argsort(demand.order_units * demand.order_weight, kind="stable"),
        is_long=is_long,
        seating=in_turn[: np.flatnonzero(is_long[in_turn]).max(initial=-1) + 1],
        first_arrival=floor.home_travel[supplier].min(axis=0),
        parking=_parking(indexed),
        pod_host=indexed.locations.pod_hosts,
        changes=ints(tuning.changes()),
    )


def _parking(indexed: IndexedInstance) -> Ints:
    hosts, floor = indexed.locations.hosts, indexed.floor
    count = NEAREST_PARKING if floor.flexible_storage else 0
    return ints(hosts[np.argsort(indexed.metres[hosts].T, axis=1, kind="stable")[:, :count]])


def empty_chain(
    indexed: IndexedInstance, index: Index, tuning: Tuning, rng: np.random.Generator
) -> Chain:
    demand, floor, taken = indexed.demand, indexed.floor, indexed.taken
    orders, pods = len(indexed.orders), len(indexed.pods)
    slots = len(indexed.stations) * index.slots_per_station
    picks, visits = len(index.pick_line), len(index.visit_slot)
    journal, views = Journal.over(
        {
            "tally": np.zeros(TALLY_LENGTH),
            "seated": [0],
            "slot_room": floor.period_work - taken.work.ravel(),
            "slot_open": taken.open_orders.ravel(),
            "slot_waiting": taken.waiting.ravel(),
            "bin_left": demand.bin_units,
            "line_missing": demand.line_units,
            "traffic": [] if floor.capacity == UNLIMITED else taken.traffic,
            "away": taken.away,
            "spare_places": np.full(pods if index.parking.size else 0, floor.spare_places),
            "visit_units": np.zeros(visits),
            "pick_units": np.zeros(picks),
            **_filled(NONE, orders, "order_first", "order_last"),
            **_filled(NONE, picks, "pick_bin", "pick_visit", "pick_next"),
            **_filled(NONE, visits, "visit_pod", "visit_pick", "visit_next"),
            **_filled(NONE, pods, "pod_visit", "pod_leg"),
            **_filled(NONE, 2 * visits, *(f for f in Routes._fields if f.startswith("leg_"))),
        }
    )
    return Chain(
        demand,
        floor,
        index,
        tuning,
        floor.periods,
        np.zeros(TALLY_LENGTH),
        journal,
        Work(*(views[name] for name in Work._fields)),
        Routes(*(views[name] for name in Routes._fields)),
        new_random_state(rng),
        best=journal.memory.copy(),
        best_finish=scalar(),
        moved_pods=IndexSet.empty(pods),
        overloaded=IndexSet.empty(slots),
        stuck_visit=scalar(),
        noted_pods=IndexSet.empty(pods),
        noted_lines=IndexSet.empty(len(demand.line_units)),
        noted_orders=IndexSet.empty(orders),
        pod_bin=np.zeros(pods, np.int64),
        pod_supply=np.zeros(pods, np.int64),
        order_cover=np.zeros(orders, np.int64),
    )


def _filled(value: int, length: int, *names: str) -> dict[str, Ints]:
    return dict.fromkeys(names, np.full(length, value))
