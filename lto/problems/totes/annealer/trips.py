"""Timing one trip of one robot."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE, Ints
from lto.problems.totes.annealer.state import Chain, head_of, next_in_trip, update

OVERLOADED = -1


@inlined
def set_out(chain: Chain, robot: int) -> None:
    scratch = chain.scratch
    scratch.robot_task[robot] = chain.state.node_next[head_of(chain, robot)]
    scratch.robot_place[robot] = chain.floor.starts[robot]
    scratch.robot_clock_s[robot] = scratch.robot_driven_s[robot] = 0


@inlined
def finish(chain: Chain, robot: int) -> None:
    update(chain, chain.state.robot_finish_s, robot, chain.scratch.robot_clock_s[robot])
    update(chain, chain.state.robot_driving_s, robot, chain.scratch.robot_driven_s[robot])


@kernel
def reach_the_inlet(chain: Chain, robot: int) -> int:
    """Makes the next trip but for its unloading. Returns how many totes that takes."""
    floor, scratch, task = chain.floor, chain.scratch, chain.scratch.robot_task[robot]
    load, fetched = _load(chain, robot), 0
    most = load
    while task != NONE:
        tote = task // 2
        _drive(chain, robot, tote)
        scratch.robot_clock_s[robot] += floor.shelf_s[tote]
        if task % 2 == 0:
            insert(scratch.tote_unloads, fetched, chain.state.tote_rank[tote] * floor.inlet + tote)
            fetched += 1
        load += 1 - 2 * (task % 2)
        most = max(most, load)
        scratch.robot_task[robot] = chain.state.node_next[task]
        task = next_in_trip(chain, task)
    if fetched:
        _drive(chain, robot, floor.inlet)
    return fetched if most <= floor.capacity else OVERLOADED


@inlined
def unload(chain: Chain, robot: int, turn: int) -> int:
    """Returns the tote."""
    chain.scratch.robot_clock_s[robot] += chain.floor.transfer_s
    return int(chain.scratch.tote_unloads[turn] % chain.floor.inlet)


@inlined
def _load(chain: Chain, robot: int) -> int:
    """As the totes reach the outlet. Returns their number."""
    scratch, task, count = chain.scratch, chain.scratch.robot_task[robot], 0
    while task != NONE:
        if task % 2:
            insert(scratch.tote_loads, count, chain.state.tote_ready_s[task // 2])
            scratch.tote_loaded_in[task // 2] = scratch.passes[0]
            count += 1
        task = next_in_trip(chain, task)
    if count:
        _drive(chain, robot, chain.floor.outlet)
    for turn in range(count):
        start_s = max(scratch.robot_clock_s[robot], scratch.tote_loads[turn])
        scratch.robot_clock_s[robot] = start_s + chain.floor.transfer_s
    return count


@inlined
def _drive(chain: Chain, robot: int, place: int) -> None:
    scratch = chain.scratch
    seconds = chain.floor.driving_s[scratch.robot_place[robot], place]
    scratch.robot_place[robot] = place
    scratch.robot_clock_s[robot] += seconds
    scratch.robot_driven_s[robot] += seconds


@inlined
def insert(ascending: Ints, length: int, value: int) -> None:
    while length and ascending[length - 1] > value:
        ascending[length] = ascending[length - 1]
        length -= 1
    ascending[length] = value
