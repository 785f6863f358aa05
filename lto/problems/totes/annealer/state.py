"""The arrays of one search, and the writes that keep its routes linked."""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import inlined
from lto.annealing.journal import Journal, put
from lto.annealing.random_numbers import RandomState, new_random_state
from lto.annealing.scalars import scalar
from lto.annealing.sets import IndexSet, include
from lto.arrays import NONE, Ints
from lto.problems.totes.indexed import Floor, IndexedInstance

# Where a task goes, after a node: at the end of its trip, at the head of the next, or on its own.
JOIN, LEAD, ALONE = range(3)
WORST = 2**62


class State(NamedTuple):
    """Every write goes through the journal. Nodes are the tasks, and then a head for each robot.

    On a trip, a robot loads the totes that it will store, calls at the shelves of its tasks in
    turn, and unloads the totes that it has fetched.
    """

    node_next: Ints
    node_robot: Ints
    task_before: Ints
    task_opens: Ints  # It is the first of a trip.
    order_station: Ints
    tote_rank: Ints  # A robot unloads the lowest first.
    tote_yield_s: Ints  # At the inlet, it lets totes pass that come up to so much later.
    # The times that follow from these.
    tote_unloaded_s: Ints
    tote_entry_s: Ints
    tote_ready_s: Ints
    robot_finish_s: Ints
    robot_driving_s: Ints


class Scratch(NamedTuple):
    """What timing a plan needs."""

    robot_task: Ints
    robot_place: Ints
    robot_clock_s: Ints
    robot_driven_s: Ints
    robot_missing: Ints  # The totes for which it is waiting.
    tote_status: Ints
    tote_loaded_in: Ints  # The last of the `passes` in which a robot did.
    tote_loads: Ints
    tote_unloads: Ints
    tote_held_next: Ints
    tote_queue: Ints  # A heap of those at the inlet.
    order_lacking: Ints
    station_free_s: Ints
    station_open: Ints
    station_held: Ints
    station_calls: Ints
    station_opening: Ints
    queued: Ints
    passes: Ints


class Prices(NamedTuple):
    """Of a second each. The search is guided by more than the makespan, which is mostly flat."""

    makespan: float = 0.0
    finish: float = 0.0
    driving: float = 0.0
    overtime: float = 0.0  # For each robot, past the target.
    overtime_squared: float = 0.0
    target_s: float = 0.0


class Chain(NamedTuple):
    floor: Floor
    state: State
    scratch: Scratch
    journal: Journal
    random_state: RandomState
    changed: IndexSet  # The robots whose times are out of date.
    is_stale: Ints  # So are the conveyor's.
    best: Ints  # The journal's memory at the lowest makespan, and then the least driving.
    best_makespan: Ints
    best_driving_s: Ints


def empty_chain(indexed: IndexedInstance, rng: np.random.Generator) -> Chain:
    totes, robots = len(indexed.totes), len(indexed.robots)
    lengths = {"node": 2 * totes + robots, "task": 2 * totes, "tote": totes, "robot": robots}
    lengths |= {"order": len(indexed.orders), "station": len(indexed.stations)}

    def zeros(name: str) -> Ints:
        kind = name.partition("_")[0]
        return np.zeros(lengths[kind], np.int64) if kind in lengths else scalar()

    journal, views = Journal.over({name: zeros(name) for name in State._fields})
    views["node_next"][:] = NONE
    views["node_robot"][2 * totes :] = np.arange(robots)
    return Chain(
        indexed.floor,
        State(**views),
        Scratch(*map(zeros, Scratch._fields)),
        journal,
        new_random_state(rng),
        changed=IndexSet.empty(robots),
        is_stale=scalar(),
        best=journal.memory.copy(),
        best_makespan=scalar(WORST),
        best_driving_s=scalar(),
    )


@inlined
def head_of(chain: Chain, robot: int) -> int:
    return len(chain.state.task_opens) + robot


@inlined
def is_head(chain: Chain, node: int) -> bool:
    return node >= len(chain.state.task_opens)


@inlined
def next_in_trip(chain: Chain, task: int) -> int:
    following = chain.state.node_next[task]
    return NONE if following == NONE or chain.state.task_opens[following] else int(following)


@inlined
def link(chain: Chain, node: int, task: int) -> None:
    put(chain.journal, chain.state.node_next, node, task)
    if task != NONE:
        put(chain.journal, chain.state.task_before, task, node)
    include(chain.changed, chain.state.node_robot[node])


@inlined
def take_out(chain: Chain, task: int) -> None:
    state, following = chain.state, chain.state.node_next[task]
    link(chain, state.task_before[task], following)
    if following != NONE and state.task_opens[task]:
        put(chain.journal, state.task_opens, following, 1)
    put(chain.journal, state.node_robot, task, NONE)


@inlined
def put_after(chain: Chain, node: int, task: int, way: int) -> None:
    state, following = chain.state, chain.state.node_next[node]
    put(chain.journal, state.node_robot, task, state.node_robot[node])
    link(chain, node, task)
    link(chain, task, following)
    put(chain.journal, state.task_opens, task, way != JOIN or is_head(chain, node))
    if following != NONE and way != JOIN:
        put(chain.journal, state.task_opens, following, way == ALONE)


@inlined
def update(chain: Chain, array: Ints, index: int, value: int) -> None:
    if array[index] != value:
        put(chain.journal, array, index, value)
