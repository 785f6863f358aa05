"""The moves, and drawing the tasks to move. Any move may break a rule, which `evaluate` finds."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import put
from lto.annealing.random_numbers import happens, random_below, uniform
from lto.annealing.sets import include
from lto.arrays import NONE
from lto.problems.totes.annealer.routes import (
    JOIN_TRIP,
    OWN_TRIP,
    direction_of,
    first_of_trip,
    head_of,
    is_head,
    last_of_route,
    last_of_trip,
    next_in_trip,
    put_after,
    put_before,
    relink_after,
    replace_tail,
    take_out,
    task_of,
    tote_of,
)
from lto.problems.totes.annealer.state import Chain
from lto.problems.totes.indexed import RETRIEVAL

_NEARNESS_EXPONENT = 1.5  # Above 1, the nearest of a tote's near totes are drawn more often.
_ANY_TOTE_CHANCE = 0.1
_OTHER_DIRECTION_CHANCE = 0.1
_REVERSED_CHANCE = 0.5
_WHOLE_TRIPS_CHANCE = 0.7
_ONE_SIDED_CHANCE = 0.15
_LONGEST_YIELD_PICKS = 2


@inlined
def draw_late_task(chain: Chain) -> int:
    """Of two tasks at random, the one whose robot finishes later."""
    state = chain.state
    task = random_below(chain.random_state, len(state.task_starts_trip))
    other = random_below(chain.random_state, len(state.task_starts_trip))
    finish_s = state.robot_finish_s[state.node_robot[task]]
    other_finish_s = state.robot_finish_s[state.node_robot[other]]
    return task if finish_s >= other_finish_s else other


@inlined
def draw_task_near(chain: Chain, task: int) -> int:
    """A random task, which is mostly at a shelf near that of `task`, and of the same direction."""
    constants = chain.constants
    random_state = chain.random_state
    column = int(uniform(random_state) ** _NEARNESS_EXPONENT * constants.near_totes.shape[1])
    tote = constants.near_totes[tote_of(task), column]
    if happens(random_state, _ANY_TOTE_CHANCE):
        tote = random_below(random_state, constants.tote_count)

    is_turned = happens(random_state, _OTHER_DIRECTION_CHANCE)
    return task_of(tote, direction_of(task) ^ is_turned)


@inlined
def draw_robot(chain: Chain) -> int:
    """Any robot, whether it has tasks or not."""
    return random_below(chain.random_state, len(chain.state.robot_finish_s))


@kernel
def relocate(chain: Chain, task: int, target: int, length: int) -> None:
    """Move up to `length` tasks of a trip, from `task` on, to the trip of the task `target`.

    They go behind the target, or in reverse in front of it.
    """
    is_reversed = happens(chain.random_state, _REVERSED_CHANCE)
    while length and task != NONE and task != target:
        following = next_in_trip(chain, task)
        take_out(chain, task)
        if is_reversed:
            put_before(chain, target, task)
        else:
            put_after(chain, target, task, JOIN_TRIP)
        target = task
        task = following
        length -= 1


@kernel
def give_own_trip(chain: Chain, task: int) -> None:
    """Make the task a trip of its own, before or after a random trip of any robot."""
    take_out(chain, task)
    node = random_below(chain.random_state, len(chain.state.node_next))
    if node == task:
        node = head_of(chain, draw_robot(chain))
    put_after(chain, last_of_trip(chain, node), task, OWN_TRIP)


@kernel
def swap(chain: Chain, task: int, other: int) -> None:
    """Let two tasks trade their places. Trips start where they did."""
    state = chain.state
    if state.node_next[other] == task:
        task, other = other, task
    if task == other:
        return

    task_started_trip = state.task_starts_trip[task]
    other_started_trip = state.task_starts_trip[other]
    are_adjacent = state.node_next[task] == other
    node_for_other = state.task_previous[task]
    node_for_task = other if are_adjacent else state.task_previous[other]

    relink_after(chain, node_for_other, other)
    relink_after(chain, node_for_task, task)
    put(chain.journal, state.task_starts_trip, other, task_started_trip)
    put(chain.journal, state.task_starts_trip, task, other_started_trip)


@kernel
def reverse(chain: Chain, task: int) -> None:
    """Reverse a random number of the tasks of a trip, from `task` on."""
    front = task
    for _ in range(1 + random_below(chain.random_state, chain.constants.capacity)):
        following = next_in_trip(chain, task)
        if following != NONE:
            take_out(chain, following)
            put_before(chain, front, following)
            front = following


@kernel
def split_or_merge(chain: Chain, task: int) -> None:
    """Start a new trip at the task or, if one starts there, merge it with the trip before."""
    state = chain.state
    if not is_head(chain, state.task_previous[task]):
        put(chain.journal, state.task_starts_trip, task, 1 - state.task_starts_trip[task])
        include(chain.stale_robots, state.node_robot[task])


@kernel
def exchange_tails(chain: Chain, task: int, other: int) -> None:
    """Let two robots trade all that they do from these tasks on, or from their trips on.

    Sometimes the tail of `task` goes to the end of any robot's route, and nothing comes back.
    """
    state = chain.state
    if happens(chain.random_state, _WHOLE_TRIPS_CHANCE):
        task = first_of_trip(chain, task)
        other = first_of_trip(chain, other)

    node = state.task_previous[task]
    other_node = state.task_previous[other]
    if happens(chain.random_state, _ONE_SIDED_CHANCE):
        other_node = last_of_route(chain, draw_robot(chain))
        other = NONE

    if state.node_robot[node] != state.node_robot[other_node]:
        replace_tail(chain, node, other)
        replace_tail(chain, other_node, task)


@kernel
def exchange_trips(chain: Chain, task: int, other: int) -> None:
    """Let two robots trade the trips that these tasks are on."""
    state = chain.state
    if state.node_robot[task] == state.node_robot[other]:
        return

    first = first_of_trip(chain, task)
    last = last_of_trip(chain, first)
    before = state.task_previous[first]
    after = state.node_next[last]

    other_first = first_of_trip(chain, other)
    other_last = last_of_trip(chain, other_first)
    other_before = state.task_previous[other_first]
    other_after = state.node_next[other_last]

    # Trade the tails from the two trips on, and then trade back what follows the trips.
    replace_tail(chain, before, other_first)
    replace_tail(chain, other_before, first)
    replace_tail(chain, other_last, after)
    replace_tail(chain, last, other_after)


@kernel
def change_station(chain: Chain, tote: int, by_swap: bool) -> None:
    """Send one of the tote's orders to any station or, `by_swap`, trade with any other order."""
    constants = chain.constants
    order_station = chain.state.order_station
    random_state = chain.random_state

    first_line = constants.tote_lines[tote]
    line_count = constants.tote_lines[tote + 1] - first_line
    order = constants.line_order[first_line + random_below(random_state, line_count)]
    station = random_below(random_state, len(constants.open_orders))
    if by_swap:
        other = random_below(random_state, len(order_station))
        station = order_station[other]
        put(chain.journal, order_station, other, order_station[order])
    put(chain.journal, order_station, order, station)
    chain.is_conveyor_stale[0] = True


@kernel
def change_rank(chain: Chain, tote: int) -> None:
    """Have the tote unloaded just before or after a random tote of the trip that fetches it."""
    state = chain.state
    retrieval = task_of(tote, RETRIEVAL)
    other = first_of_trip(chain, retrieval)
    for _ in range(random_below(chain.random_state, chain.constants.capacity)):
        following = next_in_trip(chain, other)
        other = first_of_trip(chain, other) if following == NONE else following

    before_or_after = 2 * random_below(chain.random_state, 2) - 1
    put(chain.journal, state.tote_rank, tote, state.tote_rank[tote_of(other)] + before_or_after)
    include(chain.stale_robots, state.node_robot[retrieval])


@kernel
def change_yield(chain: Chain, tote: int) -> None:
    """Shift the tote's turn at the inlet a little either way or, if it is shifted, set it back."""
    tote_yield_s = chain.state.tote_yield_s
    is_unshifted = tote_yield_s[tote] == 0
    longest_s = _LONGEST_YIELD_PICKS * chain.constants.pick_s[tote] if is_unshifted else 0
    yield_s = random_below(chain.random_state, 2 * longest_s) - longest_s
    put(chain.journal, tote_yield_s, tote, yield_s)
    chain.is_conveyor_stale[0] = True
