"""Small changes. Any may break a rule, which judging then finds."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import put
from lto.annealing.random_numbers import happens, random_below, uniform
from lto.annealing.sets import include
from lto.arrays import NONE
from lto.problems.totes.annealer.state import (
    ALONE,
    JOIN,
    LEAD,
    Chain,
    head_of,
    is_head,
    link,
    next_in_trip,
    put_after,
    take_out,
)

OTHER_WAY_CHANCE, FAR_CHANCE = 0.1, 0.1
LONGEST_RUN = 4


@inlined
def late_task(chain: Chain) -> int:
    """Of two at random, the one whose robot finishes later."""
    state = chain.state
    one, other = (
        random_below(chain.random_state, len(state.task_opens)),
        random_below(chain.random_state, len(state.task_opens)),
    )
    finishes, robots = state.robot_finish_s, state.node_robot
    return one if finishes[robots[one]] >= finishes[robots[other]] else other


@inlined
def task_near(chain: Chain, task: int) -> int:
    """Mostly of the same way, and at a shelf nearby."""
    floor, random_state = chain.floor, chain.random_state
    tote = floor.near[task // 2, int(uniform(random_state) ** 1.5 * floor.near.shape[1])]
    if happens(random_state, FAR_CHANCE):
        tote = random_below(random_state, floor.inlet)
    return int(2 * tote + (task + happens(random_state, OTHER_WAY_CHANCE)) % 2)


@kernel
def relocate(chain: Chain, task: int, target: int, length: int) -> None:
    """A run of a trip goes behind the target, or reversed in front of it."""
    is_reversed = happens(chain.random_state, 0.5)
    while length and task != NONE and task != target:
        following = next_in_trip(chain, task)
        take_out(chain, task)
        if is_reversed:
            way = LEAD if chain.state.task_opens[target] else JOIN
            put_after(chain, chain.state.task_before[target], task, way)
        else:
            put_after(chain, target, task, JOIN)
        task, target, length = following, task, length - 1


@kernel
def start_trip(chain: Chain, task: int) -> None:
    """On its own, before or after a trip of any robot."""
    take_out(chain, task)
    node = random_below(chain.random_state, len(chain.state.node_next))
    if node == task:
        node = head_of(chain, random_below(chain.random_state, len(chain.state.robot_finish_s)))
    put_after(chain, _end_of_trip(chain, node), task, ALONE)


@kernel
def swap(chain: Chain, one: int, other: int) -> None:
    state = chain.state
    if state.node_next[other] == one:
        one, other = other, one
    if one == other:
        return
    opens, before = (state.task_opens[one], state.task_opens[other]), state.task_before[one]
    node = other if state.node_next[one] == other else state.task_before[other]
    _move_keeping_trips(chain, other, before)
    _move_keeping_trips(chain, one, node)
    put(chain.journal, state.task_opens, other, opens[0])
    put(chain.journal, state.task_opens, one, opens[1])


@kernel
def reverse(chain: Chain, task: int) -> None:
    """Some of a trip, from this task on."""
    front = task
    for _ in range(1 + random_below(chain.random_state, chain.floor.capacity)):
        following = next_in_trip(chain, task)
        if following != NONE:
            take_out(chain, following)
            way = LEAD if chain.state.task_opens[front] else JOIN
            put_after(chain, chain.state.task_before[front], following, way)
            front = following


@kernel
def split_or_merge(chain: Chain, task: int) -> None:
    state = chain.state
    if not is_head(chain, state.task_before[task]):
        put(chain.journal, state.task_opens, task, 1 - state.task_opens[task])
        include(chain.changed, state.node_robot[task])


@kernel
def exchange_tails(chain: Chain, task: int, other: int) -> None:
    """Two robots trade all that they do from these tasks on, or from the starts of their trips."""
    state = chain.state
    if happens(chain.random_state, 0.7):
        task, other = _start_of_trip(chain, task), _start_of_trip(chain, other)
    node, other_node = state.task_before[task], state.task_before[other]
    if happens(chain.random_state, 0.15):
        other_node = _last_node(chain, random_below(chain.random_state, len(state.robot_finish_s)))
        other = NONE
    if state.node_robot[node] != state.node_robot[other_node]:
        _append(chain, node, other)
        _append(chain, other_node, task)


@kernel
def exchange_trips(chain: Chain, task: int, other: int) -> None:
    state = chain.state
    if state.node_robot[task] == state.node_robot[other]:
        return
    task, other = _start_of_trip(chain, task), _start_of_trip(chain, other)
    node, end = state.task_before[task], _end_of_trip(chain, task)
    other_node, other_end = state.task_before[other], _end_of_trip(chain, other)
    rest, other_rest = state.node_next[end], state.node_next[other_end]
    _append(chain, node, other)
    _append(chain, other_node, task)
    _append(chain, other_end, rest)
    _append(chain, end, other_rest)


@kernel
def restation(chain: Chain, tote: int, by_swap: bool) -> None:
    """One of the tote's orders goes to any station, or trades with any order."""
    floor, stations, random_state = chain.floor, chain.state.order_station, chain.random_state
    lines = floor.tote_orders[tote + 1] - floor.tote_orders[tote]
    order = floor.line_order[floor.tote_orders[tote] + random_below(random_state, lines)]
    station = random_below(random_state, len(floor.open_orders))
    if by_swap:
        other = random_below(random_state, len(stations))
        station = stations[other]
        put(chain.journal, stations, other, stations[order])
    put(chain.journal, stations, order, station)
    chain.is_stale[0] = True


@kernel
def rerank(chain: Chain, tote: int) -> None:
    """It is unloaded just before or after another tote of its trip."""
    state, other = chain.state, _start_of_trip(chain, 2 * tote)
    for _ in range(random_below(chain.random_state, chain.floor.capacity)):
        following = next_in_trip(chain, other)
        other = _start_of_trip(chain, other) if following == NONE else following
    rank = state.tote_rank[other // 2] + 2 * random_below(chain.random_state, 2) - 1
    put(chain.journal, state.tote_rank, tote, rank)
    include(chain.changed, state.node_robot[2 * tote])


@kernel
def give_way(chain: Chain, tote: int) -> None:
    """For up to two picks, which may also be less than none."""
    reach_s = 2 * chain.floor.pick_s[tote] * (chain.state.tote_yield_s[tote] == 0)
    put(
        chain.journal,
        chain.state.tote_yield_s,
        tote,
        random_below(chain.random_state, 2 * reach_s) - reach_s,
    )
    chain.is_stale[0] = True


@inlined
def _move_keeping_trips(chain: Chain, task: int, node: int) -> None:
    state = chain.state
    link(chain, state.task_before[task], state.node_next[task])
    put(chain.journal, state.node_robot, task, state.node_robot[node])
    link(chain, task, state.node_next[node])
    link(chain, node, task)


@inlined
def _append(chain: Chain, node: int, task: int) -> None:
    """The task and all that follow it take the place of those that follow the node."""
    state = chain.state
    link(chain, node, task)
    if task != NONE and is_head(chain, node):
        put(chain.journal, state.task_opens, task, 1)
    while task != NONE:
        put(chain.journal, state.node_robot, task, state.node_robot[node])
        task = state.node_next[task]


@inlined
def _start_of_trip(chain: Chain, task: int) -> int:
    while not chain.state.task_opens[task]:
        task = chain.state.task_before[task]
    return task


@inlined
def _end_of_trip(chain: Chain, node: int) -> int:
    while next_in_trip(chain, node) != NONE:
        node = chain.state.node_next[node]
    return node


@inlined
def _last_node(chain: Chain, robot: int) -> int:
    node = head_of(chain, robot)
    while chain.state.node_next[node] != NONE:
        node = chain.state.node_next[node]
    return node
