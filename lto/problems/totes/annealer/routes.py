"""Reading and editing the linked lists that hold the routes. Each edit marks its robot as stale."""

from lto.annealing.compiler.kernels import inlined
from lto.annealing.journal import put
from lto.annealing.sets import include
from lto.arrays import NONE
from lto.problems.totes import indexed
from lto.problems.totes.annealer.state import Chain

# The placements of a task that is put after a node.
JOIN_TRIP = 0  # It joins the node's trip.
LEAD_NEXT_TRIP = 1  # It starts a trip, which goes on with the tasks that follow.
OWN_TRIP = 2  # It is a trip of its own.

# The numbering of tasks, compiled for kernels.
task_of = inlined(indexed.task_of)
tote_of = inlined(indexed.tote_of)
direction_of = inlined(indexed.direction_of)


@inlined
def opposite_task(task: int) -> int:
    """The task that carries the same tote in the other direction."""
    return task ^ 1


@inlined
def head_of(chain: Chain, robot: int) -> int:
    """The node at which a robot's route begins."""
    return len(chain.state.task_starts_trip) + robot


@inlined
def is_head(chain: Chain, node: int) -> bool:
    """Whether the node is a robot's head, and so no task."""
    return node >= len(chain.state.task_starts_trip)


@inlined
def next_in_trip(chain: Chain, node: int) -> int:
    """The task that follows the node on the same trip, or `NONE`."""
    following = chain.state.node_next[node]
    if following == NONE or chain.state.task_starts_trip[following]:
        return NONE
    return int(following)


@inlined
def first_of_trip(chain: Chain, task: int) -> int:
    """The task that starts this task's trip."""
    while not chain.state.task_starts_trip[task]:
        task = chain.state.task_previous[task]
    return task


@inlined
def last_of_trip(chain: Chain, node: int) -> int:
    """The task that ends this node's trip. For a head, that is the head itself."""
    while next_in_trip(chain, node) != NONE:
        node = chain.state.node_next[node]
    return node


@inlined
def last_of_route(chain: Chain, robot: int) -> int:
    """A robot's last task, or its head if it has none."""
    node = head_of(chain, robot)
    while chain.state.node_next[node] != NONE:
        node = chain.state.node_next[node]
    return node


@inlined
def take_out(chain: Chain, task: int) -> None:
    """Remove a task from its route. The rest of its trip stays a trip."""
    state = chain.state
    following = state.node_next[task]
    _link(chain, state.task_previous[task], following)
    if following != NONE and state.task_starts_trip[task]:
        put(chain.journal, state.task_starts_trip, following, 1)
    put(chain.journal, state.node_robot, task, NONE)


@inlined
def put_after(chain: Chain, node: int, task: int, placement: int) -> None:
    """Insert a task that is in no route right after `node`, by one of the three placements."""
    state = chain.state
    following = state.node_next[node]
    put(chain.journal, state.node_robot, task, state.node_robot[node])
    _link(chain, node, task)
    _link(chain, task, following)

    put(chain.journal, state.task_starts_trip, task, placement != JOIN_TRIP or is_head(chain, node))
    if following != NONE and placement != JOIN_TRIP:
        put(chain.journal, state.task_starts_trip, following, placement == OWN_TRIP)


@inlined
def put_before(chain: Chain, target: int, task: int) -> None:
    """Insert a task that is in no route right before the task `target`, on the same trip."""
    placement = LEAD_NEXT_TRIP if chain.state.task_starts_trip[target] else JOIN_TRIP
    put_after(chain, chain.state.task_previous[target], task, placement)


@inlined
def relink_after(chain: Chain, node: int, task: int) -> None:
    """Move a task from its route to right after `node`. The caller must mend where trips start."""
    state = chain.state
    _link(chain, state.task_previous[task], state.node_next[task])
    put(chain.journal, state.node_robot, task, state.node_robot[node])
    _link(chain, task, state.node_next[node])
    _link(chain, node, task)


@inlined
def replace_tail(chain: Chain, node: int, task: int) -> None:
    """Let `task` and all that follow it take the place of all that follow `node`.

    With `NONE` for the task, the route ends at the node.
    """
    state = chain.state
    _link(chain, node, task)
    if task != NONE and is_head(chain, node):
        put(chain.journal, state.task_starts_trip, task, 1)
    while task != NONE:
        put(chain.journal, state.node_robot, task, state.node_robot[node])
        task = state.node_next[task]


@inlined
def _link(chain: Chain, node: int, task: int) -> None:
    put(chain.journal, chain.state.node_next, node, task)
    if task != NONE:
        put(chain.journal, chain.state.task_previous, task, node)
    include(chain.stale_robots, chain.state.node_robot[node])
