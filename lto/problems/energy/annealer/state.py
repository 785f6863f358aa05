"""A chain: one wave's picking as flat arrays, with all that the kernels need to change it.

SKUs are the wave's wanted ones. Parking is no part of the state, since `pricing` finds the best one
for each picking.
"""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import inlined
from lto.annealing.journal import Journal
from lto.annealing.ragged import RaggedArray
from lto.annealing.random_numbers import RandomState, new_random_state
from lto.annealing.scalars import scalar
from lto.arrays import NONE, Floats, Ints, ints, totals
from lto.problems.energy.annealer.journalled_sets import JournalledSet, set_arrays
from lto.problems.energy.indexed import Costs, Picking, Wave

# The best cost of a chain that has not been evaluated yet.
UNREACHED = 2**60


class Constants(NamedTuple):
    """The wave and its costs, which all chains share and none changes.

    Attributes
    ----------
    order_skus, sku_orders
        The SKUs of each order, and the orders of each SKU.
    pod_skus, sku_pods
        The SKUs on each pod, and the pods with each SKU.
    pod_slot
        By pod: its slot as the wave begins.
    capacity
        By station: the most orders.
    fetch_cost
        By station and pod.
    back_cost
        By station and slot. It has no slots if the costs ignore parking.
    cheapest_slots
        By station: all slots, from the lowest `back_cost` to the highest.
    balance_lines
        How many more lines one station may have than another.
    spare_orders
        How many orders are left unassigned, for a later wave.
    """

    order_skus: RaggedArray
    sku_orders: RaggedArray
    pod_skus: RaggedArray
    sku_pods: RaggedArray
    pod_slot: Ints
    capacity: Ints
    fetch_cost: Ints
    back_cost: Ints
    cheapest_slots: Ints
    balance_lines: int
    spare_orders: int


class State(NamedTuple):
    """What moves change, always through the journal.

    Attributes
    ----------
    order_station, pod_station
        The picking.
    need, supply
        At `sku_at`: how many of a station's orders want a SKU, and how many of its pods hold it.
    station_orders, station_lines
        By station: the number of its orders, and of their lines.
    slot_is_open
        By slot: 1 if it is empty while the visiting pods are away.
    unassigned_orders, visiting_pods
        The orders without a station, and the pods with one.
    """

    order_station: Ints
    pod_station: Ints
    need: Ints
    supply: Ints
    station_orders: Ints
    station_lines: Ints
    slot_is_open: Ints
    unassigned_orders: JournalledSet
    visiting_pods: JournalledSet


class Scratch(NamedTuple):
    """Working space, which is not undone with a move. `pricing` explains the prices.

    Attributes
    ----------
    sku_worth
        At `sku_at`: what bringing the SKU would do for the unassigned orders. 0 between uses.
    missing_skus
        By station: how many SKUs it lacks for the order that is being weighed.
    visit_price
        By station and pod: what the visit costs, if the prices of slots and returns are right.
    slot_price
        By slot: what the others lose if one more pod takes it.
    return_price
        By station: the cost of parking one more pod from it.
    slots_passed
        By station: how many of its `cheapest_slots` are known not to be free.
    displaced_return
        By station: the return whose slot its next pod would take, or NONE for a free slot.
    return_slot, return_station
        By return so far: its slot, and the station that it comes from.
    slot_is_taken
        By slot: 1 if one of those returns goes to it. 0 between uses.
    """

    sku_worth: Floats
    missing_skus: Ints
    visit_price: Ints
    slot_price: Ints
    return_price: Ints
    slots_passed: Ints
    displaced_return: Ints
    return_slot: Ints
    return_station: Ints
    slot_is_taken: Ints


class Chain(NamedTuple):
    """One thread's search.

    Attributes
    ----------
    constants, state, scratch
        What is only read, what moves change, and working space.
    journal
        It holds the memory of `state`, and can undo a move.
    random_state
        The source of the chain's random numbers.
    best_picking, best_cost
        The cheapest balanced picking that the chain has met, and its cost.
    """

    constants: Constants
    state: State
    scratch: Scratch
    journal: Journal
    random_state: RandomState
    best_picking: Picking
    best_cost: Ints


@inlined
def station_count(chain: Chain) -> int:
    """How many stations there are."""
    return len(chain.constants.capacity)


@inlined
def sku_at(chain: Chain, sku: int, station: int) -> int:
    """The index of a SKU at a station, in the flat arrays that have a value for each such pair."""
    return sku * station_count(chain) + station


@inlined
def visit_key(chain: Chain, pod: int, station: int) -> int:
    """One number that stands for a pod's visit to a station."""
    return pod * station_count(chain) + station


def constants_of(wave: Wave, costs: Costs) -> Constants:
    """Lay out a wave and its costs for the kernels."""
    no_slots = np.zeros((wave.indexed.station_count, 0))
    back_cost = no_slots if costs.back is None else costs.back
    return Constants(
        order_skus=RaggedArray.of(wave.lines),
        sku_orders=RaggedArray.of(wave.lines.T),
        pod_skus=RaggedArray.of(wave.stock),
        sku_pods=RaggedArray.of(wave.stock.T),
        pod_slot=ints(wave.pod_slot),
        capacity=wave.indexed.capacity,
        fetch_cost=ints(costs.fetch),
        back_cost=ints(back_cost),
        cheapest_slots=ints(np.argsort(back_cost, kind="stable")),
        balance_lines=wave.balance_lines,
        spare_orders=len(wave.orders) - wave.quota,
    )


def new_chain(wave: Wave, constants: Constants, start: Picking, rng: np.random.Generator) -> Chain:
    """A chain at the picking `start`, with its seed drawn from `rng`."""
    journal, views = Journal.over(_state_arrays(wave, start))
    state = State(
        order_station=views["order_station"],
        pod_station=views["pod_station"],
        need=views["need"],
        supply=views["supply"],
        station_orders=views["station_orders"],
        station_lines=views["station_lines"],
        slot_is_open=views["slot_is_open"],
        unassigned_orders=JournalledSet.from_views("unassigned_orders", views),
        visiting_pods=JournalledSet.from_views("visiting_pods", views),
    )
    return Chain(
        constants=constants,
        state=state,
        scratch=_new_scratch(wave),
        journal=journal,
        random_state=new_random_state(rng),
        best_picking=start.copy(),
        best_cost=scalar(UNREACHED),
    )


def _state_arrays(wave: Wave, picking: Picking) -> dict[str, Ints]:
    is_assigned = picking.order_station != NONE
    their_stations = picking.order_station[is_assigned]
    stations = wave.indexed.station_count
    return {
        "order_station": picking.order_station,
        "pod_station": picking.pod_station,
        "need": wave.need(picking.order_station).T.ravel(),
        "supply": wave.supply(picking.pod_station).T.ravel(),
        "station_orders": np.bincount(their_stations, minlength=stations),
        "station_lines": totals(their_stations, wave.order_sizes[is_assigned], stations),
        "slot_is_open": ints(wave.open_slots(picking.visiting_pods)),
        **set_arrays("unassigned_orders", ~is_assigned),
        **set_arrays("visiting_pods", picking.pod_station != NONE),
    }


def _new_scratch(wave: Wave) -> Scratch:
    stations = wave.indexed.station_count
    slots = wave.indexed.slot_count
    pods = wave.indexed.pod_count
    return Scratch(
        sku_worth=np.zeros(len(wave.wanted_skus) * stations),
        missing_skus=np.zeros(stations, np.int64),
        visit_price=np.zeros((stations, pods), np.int64),
        slot_price=np.zeros(slots, np.int64),
        return_price=np.zeros(stations, np.int64),
        slots_passed=np.zeros(stations, np.int64),
        displaced_return=np.zeros(stations, np.int64),
        return_slot=np.zeros(pods, np.int64),
        return_station=np.zeros(pods, np.int64),
        slot_is_taken=np.zeros(slots, np.int64),
    )
