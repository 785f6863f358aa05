"""What a move costs: quickly for the robots that it touches, and then in full if need be.

A step makes a move, calls `evaluate`, and ends with `keep_or_undo`. A plan that can't be carried
out costs infinitely much.
"""

from math import inf
from typing import NamedTuple

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, commit, put, undo
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.totes.annealer.routes import JOIN_TRIP, OWN_TRIP, head_of, put_after, task_of
from lto.problems.totes.annealer.simulation import simulate
from lto.problems.totes.annealer.state import Chain, copy_memory
from lto.problems.totes.annealer.trips import (
    OVERLOADED,
    finish_route,
    start_route,
    travel_to_inlet,
    unload,
)
from lto.problems.totes.indexed import RETURN


class Prices(NamedTuple):
    """The weights of a plan's cost. Most moves leave the makespan as it is, so it needs more terms.

    Attributes
    ----------
    makespan
        For each second of the makespan.
    finish, driving
        For each second of each robot's finish, and of its driving.
    overtime, overtime_squared
        For each second by which each robot finishes after `target_s`, and for the square of those.
    target_s
        The makespan to aim for.
    """

    makespan: float = 0.0
    finish: float = 0.0
    driving: float = 0.0
    overtime: float = 0.0
    overtime_squared: float = 0.0
    target_s: float = 0.0


_MAKESPAN_ALONE = Prices(makespan=1.0)


@kernel
def cost(chain: Chain, prices: Prices) -> float:
    """The cost of the robots' times as the state has them, whether they are stale or not."""
    state = chain.state
    target_s = int(prices.target_s)
    makespan = 0
    finishes_s = 0
    driving_s = 0
    overtimes_s = 0
    squared_overtimes = 0
    for robot in range(len(state.robot_finish_s)):
        finish_s = state.robot_finish_s[robot]
        overtime_s = max(0, finish_s - target_s)
        makespan = max(makespan, finish_s)
        finishes_s += finish_s
        driving_s += state.robot_driving_s[robot]
        overtimes_s += overtime_s
        squared_overtimes += overtime_s * overtime_s

    sums = prices.finish * finishes_s + prices.driving * driving_s + prices.overtime * overtimes_s
    return prices.makespan * makespan + sums + prices.overtime_squared * squared_overtimes


@kernel
def estimate(chain: Chain, prices: Prices) -> float:
    """Time the stale robots, and return the cost if totes hinder each other no more than before.

    It is the true cost unless the conveyor is stale afterwards.
    """
    stale = chain.stale_robots
    retimed = 0
    # The set grows meanwhile, by the robots that return totes whose times have shifted.
    while retimed < stale.size[0] and _retime_robot(chain, stale.items[retimed]):
        retimed += 1
    is_possible = retimed == stale.size[0]
    clear(stale)
    return cost(chain, prices) if is_possible else inf


@kernel
def evaluate(chain: Chain, prices: Prices, threshold: float) -> float:
    """The true cost after a move, or infinity if its estimate is already above `threshold`."""
    estimated = estimate(chain, prices)
    was_conveyor_stale = chain.is_conveyor_stale[0]
    chain.is_conveyor_stale[0] = False

    if estimated > threshold or estimated == inf:
        return inf
    if was_conveyor_stale:
        return cost(chain, prices) if simulate(chain) else inf
    return estimated


@kernel
def keep_or_undo(chain: Chain, keep: bool) -> None:
    """End a step: undo its move, or keep it and note the plan if it is the chain's best."""
    clear(chain.stale_robots)
    chain.is_conveyor_stale[0] = False
    if keep:
        commit(chain.journal)
        _note_if_best(chain)
    else:
        undo(chain.journal, 0)


@kernel
def insert_cheapest(chain: Chain, task: int, robot: int, prices: Prices) -> float:
    """Put a task that is in no route where its estimate is lowest in the robot's route.

    Returns that estimate.
    """
    estimate(chain, prices)  # Otherwise the first trial's undoing would bring back stale times.
    before_trials = checkpoint(chain.journal)
    node = head_of(chain, robot)
    best_cost = inf
    best_node = node
    best_placement = OWN_TRIP

    while node != NONE:
        following = chain.state.node_next[node]
        is_between_trips = following == NONE or chain.state.task_starts_trip[following]
        last_placement = OWN_TRIP if is_between_trips else JOIN_TRIP
        for placement in range(last_placement + 1):
            put_after(chain, node, task, placement)
            trial_cost = estimate(chain, prices)
            undo(chain.journal, before_trials)
            if trial_cost < best_cost:
                best_cost = trial_cost
                best_node = node
                best_placement = placement
        node = following

    put_after(chain, best_node, task, best_placement)
    return best_cost


@inlined
def _note_if_best(chain: Chain) -> None:
    makespan = int(cost(chain, _MAKESPAN_ALONE))
    driving_s = 0
    for robot in range(len(chain.state.robot_driving_s)):
        driving_s += chain.state.robot_driving_s[robot]

    if (makespan, driving_s) < (chain.best_makespan[0], chain.best_driving_s[0]):
        chain.best_makespan[0] = makespan
        chain.best_driving_s[0] = driving_s
        copy_memory(chain.journal.memory, chain.best_memory)


@inlined
def _retime_robot(chain: Chain, robot: int) -> bool:
    """Time one route on its own. Returns False if it overloads, or loads a tote too early."""
    scratch = chain.scratch
    scratch.retimings[0] += 1
    start_route(chain, robot)
    while scratch.robot_task[robot] != NONE:
        fetched = travel_to_inlet(chain, robot)
        if fetched == OVERLOADED:
            return False
        for turn in range(fetched):
            tote = unload(chain, robot, turn)
            was_loaded_before = scratch.tote_loaded_in[tote] == scratch.retimings[0]
            if was_loaded_before:
                return False
            _shift_tote(chain, tote, scratch.robot_clock_s[robot])
    finish_route(chain, robot)
    return True


@inlined
def _shift_tote(chain: Chain, tote: int, unloaded_s: int) -> None:
    """Guess the tote's times on the conveyor from its new time on the inlet."""
    state = chain.state
    journal = chain.journal
    entry_s = state.tote_entry_s[tote]
    if unloaded_s == state.tote_unloaded_s[tote]:
        return

    # A tote that is held at the inlet enters no earlier for coming earlier.
    is_held = entry_s > state.tote_unloaded_s[tote]
    delay_s = max(0, unloaded_s - entry_s) if is_held else unloaded_s - entry_s

    chain.is_conveyor_stale[0] = True
    put(journal, state.tote_unloaded_s, tote, unloaded_s)
    if delay_s:
        put(journal, state.tote_entry_s, tote, entry_s + delay_s)
        put(journal, state.tote_ready_s, tote, state.tote_ready_s[tote] + delay_s)
        returning_robot = state.node_robot[task_of(tote, RETURN)]
        if returning_robot != NONE:
            include(chain.stale_robots, returning_robot)
