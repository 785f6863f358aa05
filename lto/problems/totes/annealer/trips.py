"""Timing one robot, trip by trip. Both the estimate and the simulation do it with these steps.

After `start_route`, each trip is one `travel_to_inlet`, and an `unload` for each tote that it has
fetched. `finish_route` then writes the robot's times to the state.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE, Ints
from lto.problems.totes.annealer.routes import direction_of, head_of, next_in_trip, tote_of
from lto.problems.totes.annealer.state import Chain, put_if_changed
from lto.problems.totes.indexed import RETRIEVAL, RETURN

OVERLOADED = -1


@inlined
def start_route(chain: Chain, robot: int) -> None:
    """Put the robot at its start at second 0, before its first trip."""
    scratch = chain.scratch
    scratch.robot_task[robot] = chain.state.node_next[head_of(chain, robot)]
    scratch.robot_place[robot] = chain.constants.robot_places[robot]
    scratch.robot_clock_s[robot] = 0
    scratch.robot_driven_s[robot] = 0


@kernel
def travel_to_inlet(chain: Chain, robot: int) -> int:
    """Make the robot's next trip, all but its unloading.

    Returns how many totes it has fetched, or `OVERLOADED` if it ever carried too many. With none
    to unload, it stays at its last shelf.
    """
    constants = chain.constants
    scratch = chain.scratch
    task = scratch.robot_task[robot]
    on_board = _load_at_outlet(chain, robot)
    most_on_board = on_board
    fetched = 0

    while task != NONE:
        tote = tote_of(task)
        _drive(chain, robot, tote)
        scratch.robot_clock_s[robot] += constants.shelf_s[tote]
        if direction_of(task) == RETRIEVAL:
            key = tote_key(chain, chain.state.tote_rank[tote], tote)
            insert_sorted(scratch.trip_unloads, fetched, key)
            fetched += 1
            on_board += 1
        else:
            on_board -= 1
        most_on_board = max(most_on_board, on_board)
        scratch.robot_task[robot] = chain.state.node_next[task]
        task = next_in_trip(chain, task)

    if fetched:
        _drive(chain, robot, constants.inlet)
    return fetched if most_on_board <= constants.capacity else OVERLOADED


@inlined
def unload(chain: Chain, robot: int, turn: int) -> int:
    """Unload the tote whose `turn` it is on this trip, counted from 0, and return that tote."""
    chain.scratch.robot_clock_s[robot] += chain.constants.transfer_s
    return tote_in_key(chain, chain.scratch.trip_unloads[turn])


@inlined
def finish_route(chain: Chain, robot: int) -> None:
    """Write the robot's finish and its driving to the state."""
    scratch = chain.scratch
    put_if_changed(chain, chain.state.robot_finish_s, robot, scratch.robot_clock_s[robot])
    put_if_changed(chain, chain.state.robot_driving_s, robot, scratch.robot_driven_s[robot])


@inlined
def tote_key(chain: Chain, priority: int, tote: int) -> int:
    """One number that sorts by `priority`, and then by tote."""
    return priority * chain.constants.tote_count + tote


@inlined
def tote_in_key(chain: Chain, key: int) -> int:
    """The tote that a `tote_key` was made for."""
    return key % chain.constants.tote_count


@inlined
def insert_sorted(ascending: Ints, length: int, value: int) -> None:
    """Add `value` to the list ``ascending[:length]``, so that it stays sorted."""
    position = length
    while position and ascending[position - 1] > value:
        ascending[position] = ascending[position - 1]
        position -= 1
    ascending[position] = value


@inlined
def _load_at_outlet(chain: Chain, robot: int) -> int:
    """Load the totes that the next trip returns, as they arrive. Returns their number."""
    scratch = chain.scratch
    task = scratch.robot_task[robot]
    count = 0
    while task != NONE:
        if direction_of(task) == RETURN:
            tote = tote_of(task)
            insert_sorted(scratch.trip_ready_s, count, chain.state.tote_ready_s[tote])
            scratch.tote_loaded_in[tote] = scratch.retimings[0]
            count += 1
        task = next_in_trip(chain, task)

    if count:
        _drive(chain, robot, chain.constants.outlet)
    for turn in range(count):
        start_s = max(scratch.robot_clock_s[robot], scratch.trip_ready_s[turn])
        scratch.robot_clock_s[robot] = start_s + chain.constants.transfer_s
    return count


@inlined
def _drive(chain: Chain, robot: int, place: int) -> None:
    scratch = chain.scratch
    seconds = chain.constants.driving_s[scratch.robot_place[robot], place]
    scratch.robot_place[robot] = place
    scratch.robot_clock_s[robot] += seconds
    scratch.robot_driven_s[robot] += seconds
