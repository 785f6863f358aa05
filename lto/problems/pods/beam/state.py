"""The arrays of a beam search. Those by slot are numbered ``station * (periods + 1) + period``."""

from typing import NamedTuple

import numpy as np

from lto.annealing.journal import Journal
from lto.annealing.random_numbers import RandomState, new_random_state
from lto.annealing.scalars import scalar
from lto.annealing.sets import IndexSet
from lto.arrays import NONE, Ints, ints
from lto.problems.pods.beam.tuning import Tuning
from lto.problems.pods.floor.footprints import Trace
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.demand import Demand
from lto.problems.pods.indexed.matches import Matches, pressure_on_pods
from lto.problems.pods.indexed.ticks import UNLIMITED
from lto.problems.pods.indexed.warehouse import IndexedWarehouse

# Worths are whole numbers, and so many of them make a unit.
PER_UNIT = 1000
WIDEST = 1024
# The most picks of a visit, and the most visits of a slot. The repairs may add more.
MOST_PICKS = 32
MOST_VISITS = 24
_REMEMBERED_DRAFTS = 2**14


class Constants(NamedTuple):
    """What a search reads, and never changes.

    Attributes
    ----------
    unit_worth
        By order: that of each of its units.
    best_matches_first
        The matches, by pod and then by falling promise.
    open_limit
        By slot: how many of the draft's orders may be open from then on.
    trip_price, trip_debt
        By pod and station: what a visit pays, and what it adds to the debt of a line that needs it.
    out_price
        By pod: what it pays for each period in which it is out.
    longest_hop, usual_wait
        In periods.
    """

    unit_worth: Ints
    best_matches_first: Ints
    open_limit: Ints
    trip_price: Ints
    trip_debt: Ints
    out_price: Ints
    longest_hop: int
    usual_wait: int


class Draft(NamedTuple):
    """The plan so far, as an account of what it uses. Every write goes through the journal.

    Attributes
    ----------
    worth
        One number.
    fingerprint
        One number, which is the same for drafts that have picked the same units.
    room, waiting
        By slot: the picker's spare work, and the pods in the queue.
    away, traffic, bin_left
        As in `lsns.solution.Solution`.
    sku_free
        By SKU: the units that no order which has begun will need.
    line_missing, order_missing
        The units that are not picked.
    open_count, open_orders
        By station: how many orders are open, and a row of them.
    owed_time
        By station: an estimate of the time that its open orders still take.
    pod_out, last_stop
        By pod and period: whether it is out at the period's end, and the station from which it
        goes home then, or `NONE`.
    """

    worth: Ints
    fingerprint: Ints
    room: Ints
    waiting: Ints
    away: Ints
    traffic: Ints
    bin_left: Ints
    sku_free: Ints
    line_missing: Ints
    order_missing: Ints
    open_count: Ints
    open_orders: Ints
    owed_time: Ints
    pod_out: Ints
    last_stop: Ints


class Visits(NamedTuple):
    """A table of visits. Visit ``k`` has its picks from ``k * picks_each`` on.

    Attributes
    ----------
    pod, station, period
        By visit. A row whose pod is `NONE` stands for no visit.
    departure
        By visit: the period in which the pod leaves home, or `trips.HOP`.
    pick_count
        By visit: how many picks it has.
    line, bin, units
        By pick.
    """

    picks_each: int
    pod: Ints
    station: Ints
    period: Ints
    departure: Ints
    pick_count: Ints
    line: Ints
    bin: Ints
    units: Ints

    @classmethod
    def empty(cls, rows: int, picks_each: int) -> "Visits":
        """With room for so many."""
        return cls(
            picks_each=picks_each,
            pod=_zeros(rows),
            station=_zeros(rows),
            period=_zeros(rows),
            departure=_zeros(rows),
            pick_count=_zeros(rows),
            line=_zeros(rows * picks_each),
            bin=_zeros(rows * picks_each),
            units=_zeros(rows * picks_each),
        )


class Tree(NamedTuple):
    """The layers of one stretch. A *node* is numbered ``layer * WIDEST + place``.

    Attributes
    ----------
    visits
        By node: the visit that it adds to its parent's draft.
    parent
        By node: one of the layer before, or `NONE` in the first.
    is_done
        By node: whether it makes no more visits in its period.
    best, size
        A heap of the newest layer's nodes, each as ``score * WIDEST + place``, and its size.
    in_turn
        The nodes of the layer before, sorted so that kin stand together.
    turn
        By node: its position in `in_turn`.
    applied, checkpoints, depth
        The nodes that the draft holds at present, the journal's point before each, and how many.
    wanted
        Room for the path to another node.
    seen_fingerprint, seen_score
        A hash table of drafts that have joined a layer.
    stretch
        How many stretches are settled.
    """

    visits: Visits
    parent: Ints
    is_done: Ints
    best: Ints
    size: Ints
    in_turn: Ints
    turn: Ints
    applied: Ints
    checkpoints: Ints
    depth: Ints
    wanted: Ints
    seen_fingerprint: Ints
    seen_score: Ints
    stretch: Ints


class Scratch(NamedTuple):
    """Room for the steps of a search.

    Attributes
    ----------
    trace
        A drive's footprint.
    trial
        One row: the visit that is being tried.
    pods
        Those that a node may call next.
    pod_first_need, need_next, need_line, need_bin
        For each of those pods, a linked list of the open orders' lines that it could supply.
    promising, promising_count
        A heap of the stretch's most promising pods, each as ``worth * pods + pod``, and its size.
    line_debt, debt_stretch
        By line: the debt for each of its units, and the stretch for which that was worked out.
    effort
        A count of the stretch's innermost steps, which goes with its time.
    """

    trace: Trace
    trial: Visits
    pods: IndexSet
    pod_first_need: Ints
    need_next: Ints
    need_line: Ints
    need_bin: Ints
    promising: Ints
    promising_count: Ints
    line_debt: Ints
    debt_stretch: Ints
    effort: Ints


class Beam(NamedTuple):
    """All that the kernels need. The first ``settled_count[0]`` of `settled` are the plan."""

    warehouse: IndexedWarehouse
    demand: Demand
    matches: Matches
    tuning: Tuning
    constants: Constants
    draft: Draft
    journal: Journal
    tree: Tree
    scratch: Scratch
    settled: Visits
    settled_count: Ints
    random_state: RandomState


def empty_beam(
    indexed: IndexedInstance, matches: Matches, tuning: Tuning, rng: np.random.Generator
) -> Beam:
    """A search that has planned nothing yet."""
    warehouse = indexed.warehouse
    picks_each = max(1, min(MOST_PICKS, warehouse.most_units(periods=1)))
    least_work = max(1, warehouse.visit_work + warehouse.pick_work)
    visits_per_slot = min(MOST_VISITS, warehouse.period_work // least_work)
    if not warehouse.visit_work + warehouse.pick_work:
        visits_per_slot = MOST_VISITS
    layers = (tuning.settled_periods + tuning.further_periods) * max(1, visits_per_slot)
    most_visits = len(indexed.stations) * warehouse.periods * visits_per_slot

    journal, draft = Journal.over(_empty_draft(indexed))
    return Beam(
        warehouse=warehouse,
        demand=indexed.demand,
        matches=matches,
        tuning=tuning,
        constants=_constants(indexed, matches, tuning),
        draft=Draft(**draft),
        journal=journal,
        tree=_empty_tree(layers, picks_each),
        scratch=_scratch(indexed, tuning, picks_each),
        settled=Visits.empty(min(most_visits, int(indexed.demand.order_units.sum())), picks_each),
        settled_count=scalar(),
        random_state=new_random_state(rng),
    )


def _constants(indexed: IndexedInstance, matches: Matches, tuning: Tuning) -> Constants:
    demand = indexed.demand
    largest_share = np.full(len(indexed.orders), 1 / demand.order_units)
    np.maximum.at(largest_share, matches.order, matches.share)
    further_pods = demand.order_units * (1 - largest_share)
    extra = tuning.hardness_reward * further_pods - tuning.order_price
    unit_worth = demand.order_weight + extra / demand.order_units

    pod = np.repeat(np.arange(len(indexed.pods)), np.diff(matches.pod_matches))
    promise = unit_worth[matches.order] + matches.share
    by_promise = np.lexsort((-promise, demand.order_due[matches.order], pod))

    pressure = pressure_on_pods(indexed)
    robot_price = 0.0 if indexed.warehouse.robots == UNLIMITED else tuning.robot_price
    per_period = tuning.distance_price + tuning.pressed_distance_price * pressure
    for_distance = per_period[:, None] * (indexed.warehouse.home_travel - 1)
    trip_price = tuning.visit_price + tuning.blocking_price * indexed.blocking + for_distance
    trip_debt = tuning.blocking_debt * indexed.blocking + tuning.distance_debt * for_distance

    periods = indexed.warehouse.periods
    settled_open = indexed.settled.open_orders[:, : periods + 1]
    most_to_come = np.maximum.accumulate(settled_open[:, ::-1], axis=1)[:, ::-1]
    return Constants(
        unit_worth=ints(PER_UNIT * unit_worth),
        best_matches_first=by_promise,
        open_limit=ints(indexed.warehouse.open_limit[:, None] - most_to_come).ravel(),
        trip_price=ints(PER_UNIT * trip_price),
        trip_debt=ints(PER_UNIT * trip_debt),
        out_price=ints(PER_UNIT * (tuning.pressed_period_price * pressure + robot_price)),
        longest_hop=int(indexed.warehouse.hop_travel.max()),
        usual_wait=tuning.usual_wait if _streets_are_the_only_limit(indexed) else 0,
    )


def _streets_are_the_only_limit(indexed: IndexedInstance) -> bool:
    """Otherwise a pod that comes early takes a robot or a place in the queue from another."""
    warehouse = indexed.warehouse
    has_room_to_wait = warehouse.robots == UNLIMITED and warehouse.queue_limit.min() == UNLIMITED
    return bool(has_room_to_wait and warehouse.capacity != UNLIMITED)


def _empty_draft(indexed: IndexedInstance) -> dict[str, Ints]:
    warehouse = indexed.warehouse
    demand = indexed.demand
    settled = indexed.settled
    stations = len(indexed.stations)
    periods = warehouse.periods + 1
    most_open = min(int(warehouse.open_limit.max()), len(indexed.orders))
    return Draft(
        worth=_zeros(1),
        fingerprint=_zeros(1),
        room=warehouse.period_work - settled.work[:, :periods].ravel(),
        waiting=settled.waiting[:, :periods].ravel(),
        away=settled.away[:periods],
        traffic=settled.traffic,
        bin_left=demand.bin_units,
        sku_free=demand.sku_stock(demand.bin_units),
        line_missing=demand.line_units,
        order_missing=demand.order_units,
        open_count=_zeros(stations),
        # An order that one visit completes is open until its last pick.
        open_orders=_zeros(stations * (most_open + 1)),
        owed_time=_zeros(stations),
        pod_out=ints(settled.pod_out[:, :periods]).ravel(),
        last_stop=np.full(len(indexed.pods) * periods, NONE),
    )._asdict()


def _empty_tree(layers: int, picks_each: int) -> Tree:
    nodes = layers * WIDEST
    return Tree(
        visits=Visits.empty(nodes, picks_each),
        parent=_zeros(nodes),
        is_done=_zeros(nodes),
        best=_zeros(WIDEST),
        size=scalar(),
        in_turn=_zeros(WIDEST),
        turn=_zeros(nodes),
        applied=_zeros(layers),
        checkpoints=_zeros(layers),
        depth=scalar(),
        wanted=_zeros(layers),
        seen_fingerprint=_zeros(_REMEMBERED_DRAFTS),
        seen_score=_zeros(_REMEMBERED_DRAFTS),
        stretch=scalar(),
    )


def _scratch(indexed: IndexedInstance, tuning: Tuning, picks_each: int) -> Scratch:
    pods = len(indexed.pods)
    # Where open orders share SKUs, their needs could be more. Those then wait their turn.
    needs = len(indexed.demand.bin_pod)
    return Scratch(
        trace=Trace.empty(indexed.warehouse),
        trial=Visits.empty(1, picks_each),
        pods=IndexSet.empty(pods),
        pod_first_need=_zeros(pods),
        need_next=_zeros(needs),
        need_line=_zeros(needs),
        need_bin=_zeros(needs),
        promising=_zeros(tuning.promising_pods),
        promising_count=scalar(),
        line_debt=_zeros(len(indexed.demand.line_sku)),
        effort=scalar(),
        debt_stretch=np.full(len(indexed.demand.line_sku), NONE),
    )


def _zeros(length: int) -> Ints:
    return np.zeros(length, np.int64)
