"""The times of a schedule. A picker who is wanted elsewhere first finishes its present rack."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE
from lto.problems.pickers.annealer.state import Chain


@kernel
def simulate(chain: Chain) -> bool:
    """Returns False if a picker would leave its zone. A robot is free when it reaches packing."""
    facts, times, racks = chain.facts, chain.times, len(chain.facts.to_packing)
    for robot in range(len(times.robot_at)):
        times.robot_at[robot], times.robot_free[robot] = racks + robot, 0
    for picker in range(len(times.picker_at)):
        times.picker_at[picker], times.picker_free[picker] = racks + picker, 0
    _sort(chain)
    _queue_up(chain)
    keeps_zones = True
    for part in times.sequence:
        if times.part_start[part] == NONE:
            rack = rack_of(chain, part)
            picker = chain.state.rack_picker[rack]
            post = times.picker_at[picker]
            while post != rack and post < racks and times.rack_first[post] != NONE:
                _serve_the_first(chain, post)
            _serve_the_first(chain, rack)
            keeps_zones &= facts.may_serve[picker, rack]
    for robot in range(len(times.robot_at)):
        if times.robot_at[robot] < racks:
            times.robot_free[robot] += facts.to_packing[times.robot_at[robot]]
    return keeps_zones


@inlined
def rack_of(chain: Chain, part: int) -> int:
    return int(chain.facts.bin_rack[chain.state.part_bin[part]])


@inlined
def robot_of(chain: Chain, part: int) -> int:
    return int(chain.state.order_robot[chain.facts.part_order[part]])


@inlined
def _sort(chain: Chain) -> None:
    """By insertion, since little has changed."""
    sequence, keys = chain.times.sequence, chain.state.part_key
    for first in range(1, len(sequence)):
        at, part = first, sequence[first]
        while at and (keys[sequence[at - 1]], sequence[at - 1]) > (keys[part], part):
            sequence[at], at = sequence[at - 1], at - 1
        sequence[at] = part


@inlined
def _queue_up(chain: Chain) -> None:
    times = chain.times
    for at in range(len(times.sequence) - 1, -1, -1):
        part = times.sequence[at]
        times.part_start[part] = 0
        if chain.state.part_units[part]:
            rack = rack_of(chain, part)
            times.part_next[part], times.rack_first[rack] = times.rack_first[rack], part
            times.part_start[part] = NONE


@inlined
def _serve_the_first(chain: Chain, rack: int) -> None:
    """With all other parts that its robot has at the rack, which leave the queue."""
    facts, times, part, before = chain.facts, chain.times, chain.times.rack_first[rack], NONE
    robot, picker = robot_of(chain, part), chain.state.rack_picker[rack]
    start = end = max(
        times.robot_free[robot] + facts.drives[times.robot_at[robot], rack],
        times.picker_free[picker] + facts.walks[times.picker_at[picker], rack],
    )
    times.marks[0] += 1
    while part != NONE:
        if robot_of(chain, part) != robot:
            before = part
        else:
            taken = chain.state.part_bin[part]
            end += facts.handling * (times.bin_mark[taken] != times.marks[0])
            times.bin_mark[taken], times.part_start[part] = times.marks[0], start
            if before == NONE:
                times.rack_first[rack] = times.part_next[part]
            else:
                times.part_next[before] = times.part_next[part]
        part = times.part_next[part]
    times.robot_at[robot] = times.picker_at[picker] = rack
    times.robot_free[robot] = times.picker_free[picker] = end
