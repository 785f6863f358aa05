"""Starting a chain. A *draft* holds a first plan's decisions, and the chain works out its times."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import compile_ahead, entry_point
from lto.annealing.compiler.references import by_reference
from lto.problems.totes.annealer.evaluation import keep_or_undo
from lto.problems.totes.annealer.simulation import simulate
from lto.problems.totes.annealer.state import Chain, State, empty_chain
from lto.problems.totes.indexed import IndexedInstance
from lto.runtime.job import Job

# Between the ranks of consecutive totes, so that a move can put another tote between them.
_RANK_GAP = 4

Trip = list[int]  # Its tasks, in sequence.


class Draft(NamedTuple):
    """A plan without times.

    Attributes
    ----------
    order_station
        By order: the station that picks it.
    sequence
        All totes. If they enter in this sequence, the stations have room for their orders.
    trips
        By robot: its trips, in sequence.
    """

    order_station: list[int]
    sequence: list[int]
    trips: list[list[Trip]]


MakeDraft = Callable[[IndexedInstance, np.random.Generator], Draft]


def first_chain(indexed: IndexedInstance, job: Job, make_draft: MakeDraft) -> Chain:
    """A new chain at the plan that `make_draft` gives. The job's monitor hears of its makespan."""
    chain = empty_chain(indexed, job.rng)
    with job.monitor.paused():
        compile_ahead(lambda: time_and_keep(chain), job.monitor.listener.note)

    load_draft(indexed, chain, make_draft(indexed, job.rng))
    job.monitor.record(chain.best_makespan.item(), iterations=0)
    return chain


def load_draft(indexed: IndexedInstance, chain: Chain, draft: Draft) -> None:
    """Write a draft to an empty chain, and work out its times."""
    state = chain.state
    state.order_station[:] = draft.order_station
    state.tote_rank[draft.sequence] = _RANK_GAP * np.arange(indexed.tote_count)
    for robot, trips in enumerate(draft.trips):
        _link_route(indexed, state, robot, trips)

    if time_and_keep(chain):
        return
    _enforce_sequence(indexed, state, draft)
    if not time_and_keep(chain):
        raise RuntimeError("the first plan has a deadlock")


@entry_point
def time_and_keep(chain_by_value: Chain) -> bool:
    """Simulate the chain's plan, and keep it if it can be carried out. Returns whether it can."""
    chain = by_reference(chain_by_value)
    is_possible = simulate(chain)
    if is_possible:
        keep_or_undo(chain, True)
    return is_possible


def _link_route(indexed: IndexedInstance, state: State, robot: int, trips: list[Trip]) -> None:
    head = indexed.task_count + robot
    tasks = [task for trip in trips for task in trip]
    for node, task in pairwise([head, *tasks]):
        state.node_next[node] = task
        state.task_previous[task] = node
    state.node_robot[tasks] = robot
    for trip in trips:
        state.task_starts_trip[trip[0]] = 1


def _enforce_sequence(indexed: IndexedInstance, state: State, draft: Draft) -> None:
    """Make totes yield at the inlet, so that each station gets them in the draft's sequence.

    Totes that enter as they come can fill the stations with orders that wait for each other.
    """
    next_turn_s = [0] * indexed.station_count
    for tote in draft.sequence:
        stations = [draft.order_station[order] for order in indexed.orders_of[tote]]
        unloaded_s = state.tote_unloaded_s[tote]
        turn_s = max(unloaded_s, max(next_turn_s[station] for station in stations))
        state.tote_yield_s[tote] = turn_s - unloaded_s
        for station in stations:
            next_turn_s[station] = turn_s + 1
