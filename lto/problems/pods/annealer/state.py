"""The arrays of one annealing chain.

A slot is a station in a period. Each slot owns a fixed range of visits, each line a fixed range of
picks, and each visit two legs: the one that brings its pod, and the one that takes it home.
"""

from typing import NamedTuple

import numpy as np

from lto.arrays import Floats, Ints, ints, members_of, starts_of
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.layout import TICKS, UNLIMITED, Demand, Floor, Layout
from lto.search.workspace import NONE, Bag, Dice, Journal, new_dice

# The places of `Work.tally`.
TALLY_LENGTH = 6
UNITS, VISITS, OPEN_PERIODS, ORDERS, FULLNESS, BLOCKING = range(TALLY_LENGTH)
PERCENT = 100


class Index(NamedTuple):
    """Look-up tables that never change. Every chain shares them."""

    slots_per_station: int
    visits_per_slot: int
    visit_slot: Ints
    visit_station: Ints
    visit_period: Ints
    line_picks: Ints
    pick_line: Ints
    blocking: Ints  # `Layout.blocking`, in percent.
    pod_offers: Ints
    offer_line: Ints  # The lines that each pod could supply.


class Work(NamedTuple):
    """Who picks what, and when. Every write goes through the journal."""

    tally: Ints
    slot_room: Ints
    slot_open: Ints
    bin_left: Ints
    line_missing: Ints
    order_missing: Ints
    order_station: Ints
    order_first: Ints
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
    pod_appeal: Ints  # In percent: how much the pod holds for orders that are not planned.
    order_appeal: Ints  # What each of the order's lines adds to that.


class Routes(NamedTuple):
    """How the pods travel. Every write goes through the journal."""

    traffic: Ints
    away: Ints
    slot_waiting: Ints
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
    weights: Floats  # What each entry of the tally adds to the score.
    journal: Journal
    work: Work
    routes: Routes
    dice: Dice
    best: Ints  # The journal's memory, tally first, at the most units in the fewest visits.
    # How often routing has failed of late, by slot, and by slot and the pod's intersection.
    slot_jams: Floats
    route_jams: Floats
    # Notes that last for one step.
    moved_pods: Bag
    touched_orders: Bag
    damaged: Bag
    candidates: Bag
    pulled_pods: Bag
    pod_pull: Floats
    lifted: Ints


def build_index(layout: Layout) -> Index:
    demand, floor, pods = layout.demand, layout.floor, len(layout.pods)
    line, bins = members_of(demand.sku_bins, demand.line_sku)
    supplier = demand.bin_pod[bins]
    picks = np.minimum(demand.line_units, np.diff(demand.sku_bins)[demand.line_sku] * floor.periods)
    by_work = floor.period_work // max(1, floor.pick_work + floor.visit_work)
    by_traffic = floor.capacity // TICKS
    visits = max(1, min(by_work, by_traffic, len(np.unique(supplier))))
    slots = floor.periods + 1
    visit_slot = np.repeat(np.arange(len(layout.stations) * slots), visits)
    return Index(
        slots_per_station=slots,
        visits_per_slot=visits,
        visit_slot=visit_slot,
        visit_station=visit_slot // slots,
        visit_period=visit_slot % slots,
        line_picks=starts_of(picks),
        pick_line=np.repeat(np.arange(len(picks)), picks),
        blocking=ints(np.rint(PERCENT * layout.blocking)),
        pod_offers=starts_of(np.bincount(supplier, minlength=pods)),
        offer_line=line[np.argsort(supplier, kind="stable")],
    )


def empty_chain(layout: Layout, index: Index, tuning: Tuning, rng: np.random.Generator) -> Chain:
    demand, floor = layout.demand, layout.floor
    orders, pods = len(layout.orders), len(layout.pods)
    slots = len(layout.stations) * index.slots_per_station
    picks, visits = len(index.pick_line), len(index.visit_slot)
    journal, views = Journal.over(
        {
            "tally": np.zeros(TALLY_LENGTH),
            "slot_room": np.full(slots, floor.period_work),
            "bin_left": demand.bin_units,
            "line_missing": demand.line_units,
            "order_missing": demand.order_units,
            "traffic": np.zeros(0 if floor.capacity == UNLIMITED else floor.traffic_cells),
            "away": np.zeros(floor.periods + 1),
            "pod_appeal": np.zeros(pods),
            "order_appeal": np.zeros(orders),
            "visit_units": np.zeros(visits),
            "pick_units": np.zeros(picks),
            **_filled(0, slots, "slot_open", "slot_waiting"),
            **_filled(NONE, orders, "order_station", "order_first", "order_last"),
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
        np.zeros(TALLY_LENGTH),
        journal,
        Work(*(views[name] for name in Work._fields)),
        Routes(*(views[name] for name in Routes._fields)),
        new_dice(rng),
        best=journal.memory.copy(),
        slot_jams=np.zeros(slots),
        route_jams=np.zeros((slots, layout.streets.corners)),
        moved_pods=Bag.below(pods),
        touched_orders=Bag.below(orders),
        damaged=Bag.below(orders),
        candidates=Bag.below(orders),
        pulled_pods=Bag.below(pods),
        pod_pull=np.zeros(pods),
        lifted=np.zeros((picks, 4), np.int64),
    )


def _filled(value: int, length: int, *names: str) -> dict[str, Ints]:
    return dict.fromkeys(names, np.full(length, value))
