"""The arrays of one chain. `lto.problems.totes.indexed` defines tasks, places and lines."""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import inlined
from lto.annealing.journal import Journal, put
from lto.annealing.random_numbers import RandomState, new_random_state
from lto.annealing.scalars import scalar
from lto.annealing.sets import IndexSet
from lto.arrays import NONE, Ints, starts_of
from lto.problems.totes.indexed import IndexedInstance

_NO_MAKESPAN_YET = 2**62


class Constants(NamedTuple):
    """What kernels read of the instance. Each field is that of `IndexedInstance`."""

    driving_s: Ints
    tote_count: int
    inlet: int
    outlet: int
    robot_places: Ints
    capacity: int
    transfer_s: int
    conveyor_s: int
    shelf_s: Ints
    pick_s: Ints
    near_totes: Ints
    tote_lines: Ints
    line_order: Ints
    order_size: Ints
    from_inlet_s: Ints
    open_orders: Ints


class State(NamedTuple):
    """A plan: what moves decide, and the times that follow. Kernels write to it by the journal.

    Each field is indexed by the first word of its name. A route is a linked list of *nodes*, which
    are the tasks and then a *head* for each robot, at which its list begins.

    Attributes
    ----------
    node_next
        The task that follows it in its route, or `NONE`.
    node_robot
        The robot in whose route it is, or `NONE` while it is taken out.
    task_previous
        The node that it follows.
    task_starts_trip
        1 if it is the first of a trip, and else 0.
    order_station
        The station that picks it.
    tote_rank
        Of the totes that it has fetched on a trip, a robot unloads that of the lowest rank first.
    tote_yield_s
        At the inlet, it lets totes pass that come up to so much later. If this is negative, it
        passes others.
    tote_unloaded_s, tote_entry_s, tote_ready_s
        When it is on the inlet, when it enters the conveyor, and when it reaches the outlet.
    robot_finish_s, robot_driving_s
        When its last stop ends, and how long it drives in all.
    """

    node_next: Ints
    node_robot: Ints
    task_previous: Ints
    task_starts_trip: Ints
    order_station: Ints
    tote_rank: Ints
    tote_yield_s: Ints

    tote_unloaded_s: Ints
    tote_entry_s: Ints
    tote_ready_s: Ints
    robot_finish_s: Ints
    robot_driving_s: Ints

    def laid_over(self, memory: Ints) -> "State":
        """The state that a copy of this one's journal memory holds, as views of that copy."""
        starts = starts_of([len(array) for array in self])
        views = np.split(memory, starts[1:-1])
        return State._make(views)


class Scratch(NamedTuple):
    """Room for timing a plan. A field named after a robot, tote, order or station is indexed by it.

    Attributes
    ----------
    robot_task
        The first task of its next trip, or `NONE` once it has finished.
    robot_place, robot_clock_s, robot_driven_s
        Where it is, its time there, and its driving so far.
    robot_awaited
        How many totes of its next trip have not entered the conveyor yet.
    tote_status
        Whether it has entered the conveyor, and if not, whether a robot waits for it.
    tote_loaded_in
        The value of `retimings` when a robot last loaded it.
    trip_ready_s
        For the trip at hand: when the totes to load reach the outlet, ascending.
    trip_unloads
        For the trip at hand: the totes to unload, as ascending keys of `tote_key`.
    tote_next_held
        The next tote in the list that begins at `station_first_held`, or `NONE`.
    inlet_queue
        A heap of the totes that may enter next, as keys of `tote_key`.
    order_totes_left
        How many of its totes have not entered yet.
    station_free_s
        When its last pick so far ends.
    station_open
        How many orders are open there.
    station_first_held
        One of the totes that are held at the inlet until an order closes there, or `NONE`.
    visited_stations
        For the tote at hand: the stations of its orders, ascending.
    station_opening
        For the tote at hand: how many orders it would open there.
    inlet_queue_size
        How much of `inlet_queue` is in use.
    retimings
        How often a robot has been timed on its own, for an estimate.
    """

    robot_task: Ints
    robot_place: Ints
    robot_clock_s: Ints
    robot_driven_s: Ints
    robot_awaited: Ints
    tote_status: Ints
    tote_loaded_in: Ints
    trip_ready_s: Ints
    trip_unloads: Ints
    tote_next_held: Ints
    inlet_queue: Ints
    order_totes_left: Ints
    station_free_s: Ints
    station_open: Ints
    station_first_held: Ints
    visited_stations: Ints
    station_opening: Ints
    inlet_queue_size: Ints
    retimings: Ints


class Chain(NamedTuple):
    """One copy of a plan, with all that a thread needs to change it.

    Attributes
    ----------
    constants, state, scratch
        The instance, the plan, and room for timing it.
    journal
        Holds the memory of `state`, and can undo the present move.
    random_state
        For the chain's own random numbers.
    stale_robots
        The robots whose times are out of date.
    is_conveyor_stale
        Whether the totes' times are out of date, so that only a simulation gives the true cost.
    best_memory
        The journal's memory at the lowest makespan so far, and among those the least driving.
    best_makespan, best_driving_s
        Those two values.
    """

    constants: Constants
    state: State
    scratch: Scratch
    journal: Journal
    random_state: RandomState
    stale_robots: IndexSet
    is_conveyor_stale: Ints
    best_memory: Ints
    best_makespan: Ints
    best_driving_s: Ints


def empty_chain(indexed: IndexedInstance, rng: np.random.Generator) -> Chain:
    """A chain in which no robot has a task yet. It is seeded by one draw from `rng`."""
    journal, views = Journal.over(_empty_state(indexed)._asdict())
    return Chain(
        constants=_constants(indexed),
        state=State(**views),
        scratch=_scratch(indexed),
        journal=journal,
        random_state=new_random_state(rng),
        stale_robots=IndexSet.empty(indexed.robot_count),
        is_conveyor_stale=scalar(),
        best_memory=journal.memory.copy(),
        best_makespan=scalar(_NO_MAKESPAN_YET),
        best_driving_s=scalar(),
    )


@inlined
def put_if_changed(chain: Chain, array: Ints, index: int, value: int) -> None:
    """Write to an array of the state, but spare the journal a value that is there already."""
    if array[index] != value:
        put(chain.journal, array, index, value)


@inlined
def copy_memory(source: Ints, target: Ints) -> None:
    """Overwrite `target` with `source`. Assigning to a slice may allocate, which kernels can't."""
    for index in range(len(target)):
        target[index] = source[index]


def _constants(indexed: IndexedInstance) -> Constants:
    return Constants(**{name: getattr(indexed, name) for name in Constants._fields})


def _empty_state(indexed: IndexedInstance) -> State:
    return State(
        node_next=np.full(indexed.task_count + indexed.robot_count, NONE, np.int64),
        node_robot=np.append(_zeros(indexed.task_count), np.arange(indexed.robot_count)),
        task_previous=_zeros(indexed.task_count),
        task_starts_trip=_zeros(indexed.task_count),
        order_station=_zeros(indexed.order_count),
        tote_rank=_zeros(indexed.tote_count),
        tote_yield_s=_zeros(indexed.tote_count),
        tote_unloaded_s=_zeros(indexed.tote_count),
        tote_entry_s=_zeros(indexed.tote_count),
        tote_ready_s=_zeros(indexed.tote_count),
        robot_finish_s=_zeros(indexed.robot_count),
        robot_driving_s=_zeros(indexed.robot_count),
    )


def _scratch(indexed: IndexedInstance) -> Scratch:
    return Scratch(
        robot_task=_zeros(indexed.robot_count),
        robot_place=_zeros(indexed.robot_count),
        robot_clock_s=_zeros(indexed.robot_count),
        robot_driven_s=_zeros(indexed.robot_count),
        robot_awaited=_zeros(indexed.robot_count),
        tote_status=_zeros(indexed.tote_count),
        tote_loaded_in=_zeros(indexed.tote_count),
        trip_ready_s=_zeros(indexed.tote_count),
        trip_unloads=_zeros(indexed.tote_count),
        tote_next_held=_zeros(indexed.tote_count),
        inlet_queue=_zeros(indexed.tote_count),
        order_totes_left=_zeros(indexed.order_count),
        station_free_s=_zeros(indexed.station_count),
        station_open=_zeros(indexed.station_count),
        station_first_held=_zeros(indexed.station_count),
        visited_stations=_zeros(indexed.station_count),
        station_opening=_zeros(indexed.station_count),
        inlet_queue_size=scalar(),
        retimings=scalar(),
    )


def _zeros(length: int) -> Ints:
    return np.zeros(length, np.int64)
