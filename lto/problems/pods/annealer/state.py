"""The arrays of one annealing chain.

The package's docstring defines slots, visits, picks and legs, and `constants` says how they are
numbered. A list is linked through an array of next members, and ends in `NONE`.
"""

from typing import NamedTuple

import numpy as np

from lto.annealing.journal import Journal
from lto.annealing.random_numbers import RandomState, new_random_state
from lto.annealing.scalars import scalar
from lto.annealing.sets import IndexSet
from lto.arrays import NONE, Floats, Ints
from lto.problems.pods.annealer.constants import Constants
from lto.problems.pods.annealer.tally import TALLY_LENGTH
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.demand import Demand
from lto.problems.pods.indexed.ticks import UNLIMITED
from lto.problems.pods.indexed.warehouse import IndexedWarehouse

# The leg that brings the visit's pod, and the one that takes it to storage.
LEGS_PER_VISIT = 2


class State(NamedTuple):
    """The plan, and what it uses. Every write goes through the journal, so that it can be undone.

    Attributes
    ----------
    tally
        The running totals, by the entries that `tally` names.
    first_sweeps_done
        One number: how many of `Constants.first_sweeps` have had their turn.
    slot_room
        By slot: the work that still fits, in ticks. It is below zero in an overloaded slot.
    slot_open
        By slot: the orders that are open.
    bin_left
        By bin: the units that no pick takes.
    line_missing
        By line: the units that no pick gives.
    order_first_slot, order_last_slot
        By order: the slots of its first and last picks, or `NONE` while it waits.
    pick_units
        By pick: its units. With 0 the pick is free, and its other fields mean nothing.
    pick_bin, pick_visit
        By pick: where its units come from, and when.
    pick_next
        By pick: the next one of the same visit.
    visit_pod
        By visit: its pod, or `NONE` if the visit is free.
    visit_first_pick
        By visit: the head of its list of picks.
    visit_units
        By visit: the units of its picks.
    visit_next
        By visit: the same pod's next one in time.
    pod_first_visit
        By pod: the head of its list of visits.
    traffic
        By traffic slot and intersection: the load, in ticks. It is empty without a capacity.
    pods_away
        By period: the pods that need a robot. It is only kept up if robots are limited.
    slot_waiting
        By slot: the pods that queue for a later visit.
    spare_places
        By a location's host: the places that are still free. It is empty without flexible storage.
    pod_last_leg
        By pod: the head of its list of legs, which runs back in time.
    leg_previous
        By leg: the same pod's leg before it.
    leg_origin, leg_target, leg_period
        By leg: from where, to where and when it leaves, as in `schedule.Leg`.
    leg_away_from
        By leg: the first period for which it is counted in `pods_away`.
    """

    tally: Ints
    first_sweeps_done: Ints

    # Who picks what, and when.
    slot_room: Ints
    slot_open: Ints
    bin_left: Ints
    line_missing: Ints
    order_first_slot: Ints
    order_last_slot: Ints
    pick_units: Ints
    pick_bin: Ints
    pick_visit: Ints
    pick_next: Ints
    visit_pod: Ints
    visit_first_pick: Ints
    visit_units: Ints
    visit_next: Ints
    pod_first_visit: Ints

    # How the pods travel.
    traffic: Ints
    pods_away: Ints
    slot_waiting: Ints
    spare_places: Ints
    pod_last_leg: Ints
    leg_previous: Ints
    leg_origin: Ints
    leg_target: Ints
    leg_period: Ints
    leg_away_from: Ints


class Scratch(NamedTuple):
    """Working space, of which nothing outlasts a step. Undoing a move leaves it as it is.

    Attributes
    ----------
    changed_pods
        Those whose visits this step has changed, so that their routes must be mended.
    overloaded_slots
        Those whose overload this step has raised.
    stuck_visit
        One number: the last visit for which no leg was found.
    noted_pods, noted_lines, noted_orders
        Sets for any function's own use. `noted_orders` must be left empty.
    pod_bin
        By noted pod: its bin for the line that is being inserted.
    pod_supply
        By noted pod: the units that it could give to the order that is being swept in.
    order_covered_lines
        By noted order: how many of its lines the visits around a slot could supply.
    """

    changed_pods: IndexSet
    overloaded_slots: IndexSet
    stuck_visit: Ints
    noted_pods: IndexSet
    noted_lines: IndexSet
    noted_orders: IndexSet
    pod_bin: Ints
    pod_supply: Ints
    order_covered_lines: Ints


class Chain(NamedTuple):
    """One copy of the plan, with all that a kernel needs to change it.

    Attributes
    ----------
    demand, warehouse, constants, tuning
        The instance and the settings. They are read-only, and shared by all chains.
    last_period
        No pick is planned after it in this round. Closing brings it forward.
    weights
        By entry of the tally: what one more of it adds to the score in this round. Where that is a
        cost, the weight is minus its price.
    journal
        Undoes the writes to `state`, whose arrays are views of its memory.
    state
        The present plan.
    random_state
        The source of the chain's random numbers.
    best_memory
        The journal's memory at the best valid plan so far. It begins with that plan's tally.
    best_end_period
        One number: the period of that plan's last visit.
    scratch
        Working space.
    """

    demand: Demand
    warehouse: IndexedWarehouse
    constants: Constants
    tuning: Tuning
    last_period: int
    weights: Floats
    journal: Journal
    state: State
    random_state: RandomState
    best_memory: Ints
    best_end_period: Ints
    scratch: Scratch


def empty_chain(
    indexed: IndexedInstance, constants: Constants, tuning: Tuning, rng: np.random.Generator
) -> Chain:
    """A chain in which every order waits. `rng` seeds its random numbers."""
    journal, views = Journal.over(_empty_plan(indexed, constants))
    return Chain(
        demand=indexed.demand,
        warehouse=indexed.warehouse,
        constants=constants,
        tuning=tuning,
        last_period=indexed.warehouse.periods,
        weights=np.zeros(TALLY_LENGTH),
        journal=journal,
        state=State(**views),
        random_state=new_random_state(rng),
        best_memory=journal.memory.copy(),
        best_end_period=scalar(),
        scratch=_new_scratch(indexed, constants),
    )


def _empty_plan(indexed: IndexedInstance, constants: Constants) -> dict[str, Ints]:
    """The fields of `State` in their sequence in memory, with only what is settled already."""
    warehouse = indexed.warehouse
    settled = indexed.settled
    orders = len(indexed.orders)
    pods = len(indexed.pods)
    picks = len(constants.pick_line)
    visits = len(constants.visit_slot)
    legs = LEGS_PER_VISIT * visits
    hosts = pods if constants.nearest_hosts.size else 0

    return {
        "tally": np.full(TALLY_LENGTH, 0),  # It comes first, for `Chain.best_memory`.
        "first_sweeps_done": np.full(1, 0),
        "slot_room": warehouse.period_work - settled.work.ravel(),
        "slot_open": settled.open_orders.ravel(),
        "slot_waiting": settled.waiting.ravel(),
        "bin_left": indexed.demand.bin_units,
        "line_missing": indexed.demand.line_units,
        "traffic": np.empty(0, np.int64) if warehouse.capacity == UNLIMITED else settled.traffic,
        "pods_away": settled.away,
        "spare_places": np.full(hosts, warehouse.spare_places),
        "visit_units": np.full(visits, 0),
        "pick_units": np.full(picks, 0),
        "order_first_slot": np.full(orders, NONE),
        "order_last_slot": np.full(orders, NONE),
        "pick_bin": np.full(picks, NONE),
        "pick_visit": np.full(picks, NONE),
        "pick_next": np.full(picks, NONE),
        "visit_pod": np.full(visits, NONE),
        "visit_first_pick": np.full(visits, NONE),
        "visit_next": np.full(visits, NONE),
        "pod_first_visit": np.full(pods, NONE),
        "pod_last_leg": np.full(pods, NONE),
        "leg_previous": np.full(legs, NONE),
        "leg_origin": np.full(legs, NONE),
        "leg_target": np.full(legs, NONE),
        "leg_period": np.full(legs, NONE),
        "leg_away_from": np.full(legs, NONE),
    }


def _new_scratch(indexed: IndexedInstance, constants: Constants) -> Scratch:
    orders = len(indexed.orders)
    pods = len(indexed.pods)
    return Scratch(
        changed_pods=IndexSet.empty(pods),
        overloaded_slots=IndexSet.empty(len(constants.slot_period)),
        stuck_visit=scalar(),
        noted_pods=IndexSet.empty(pods),
        noted_lines=IndexSet.empty(len(indexed.demand.line_units)),
        noted_orders=IndexSet.empty(orders),
        pod_bin=np.zeros(pods, np.int64),
        pod_supply=np.zeros(pods, np.int64),
        order_covered_lines=np.zeros(orders, np.int64),
    )
