"""From a draft into a chain, and from a chain's memory to a schedule."""

from collections.abc import Iterator
from itertools import pairwise

from lto.annealing.compiler.kernels import compile_ahead, entry_point
from lto.annealing.compiler.references import by_reference
from lto.arrays import NONE, Ints
from lto.problems.totes.annealer.judging import cost, settle
from lto.problems.totes.annealer.simulation import simulate
from lto.problems.totes.annealer.state import Chain, Prices, State, empty_chain
from lto.problems.totes.indexed import FETCH, LOAD, STORE, UNLOAD, IndexedInstance, Schedule
from lto.problems.totes.staged import Draft, draft
from lto.runtime.job import Job

RANK_GAP = 4


def first_chain(indexed: IndexedInstance, job: Job, name: str) -> Chain:
    chain = empty_chain(indexed, job.rng)
    with job.monitor.paused():
        compile_ahead(lambda: warm_up(chain), job.monitor.listener.note)
    load(indexed, chain, draft(indexed, name, job.rng))
    job.monitor.record(chain.best_makespan.item(), iterations=0)
    return chain


def warm_up(empty: Chain) -> None:
    time_afresh(empty)
    cost_of(empty, Prices())


def load(indexed: IndexedInstance, chain: Chain, first: Draft) -> None:
    state = chain.state
    state.order_station[:] = first.stations
    state.tote_rank[first.sequence] = range(0, RANK_GAP * len(first.sequence), RANK_GAP)
    for robot, trips in enumerate(first.trips):
        tasks = [task for trip in trips for task in trip]
        for node, task in pairwise((len(state.task_opens) + robot, *tasks)):
            state.node_next[node], state.task_before[task] = task, node
        state.node_robot[tasks], state.task_opens[[trip[0] for trip in trips]] = robot, 1
    if not time_afresh(chain):
        _keep_the_sequence(indexed, state, first)
        if not time_afresh(chain):
            raise RuntimeError("the first plan has a deadlock")


@entry_point
def time_afresh(state: Chain) -> bool:
    chain = by_reference(state)
    is_possible = simulate(chain)
    if is_possible:
        settle(chain, True)
    return is_possible


@entry_point
def cost_of(state: Chain, prices: Prices) -> float:
    return cost(by_reference(state), prices)


def _keep_the_sequence(indexed: IndexedInstance, state: State, first: Draft) -> None:
    """Totes that enter as they come can fill the stations with orders that wait for each other."""
    last_turn_s = [-1] * len(indexed.stations)
    for tote in first.sequence:
        stations = [first.stations[order] for order in indexed.orders_of[tote]]
        turn_s = max(state.tote_unloaded_s[tote], *(last_turn_s[at] + 1 for at in stations))
        state.tote_yield_s[tote] = turn_s - state.tote_unloaded_s[tote]
        for station in stations:
            last_turn_s[station] = turn_s


def schedule_of(indexed: IndexedInstance, chain: Chain, memory: Ints) -> Schedule:
    """The chain is set back to that memory."""
    state, chain.journal.memory[:] = chain.state, memory
    routes = [list(_stops(state, robot)) for robot in range(len(indexed.robots))]
    stations, entries = state.order_station.tolist(), state.tote_entry_s.tolist()
    return Schedule(routes, stations, entries, indexed.unhindered(stations, entries))


def trips_of(state: State, robot: int) -> list[list[int]]:
    trips: list[list[int]] = []
    task = state.node_next.item(len(state.task_opens) + robot)
    while task != NONE:
        if state.task_opens[task]:
            trips.append([])
        trips[-1].append(task)
        task = state.node_next.item(task)
    return trips


def _stops(state: State, robot: int) -> Iterator[int]:
    for trip in trips_of(state, robot):
        fetched, stored = (sorted(task // 2 for task in trip if task % 2 == way) for way in (0, 1))
        yield from (4 * tote + LOAD for tote in sorted(stored, key=state.tote_ready_s.item))
        yield from (4 * (task // 2) + (STORE if task % 2 else FETCH) for task in trip)
        yield from (4 * tote + UNLOAD for tote in sorted(fetched, key=state.tote_rank.item))
