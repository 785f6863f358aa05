"""The times of a chain's state.

Parts are picked in the sequence of their keys, with two exceptions that keep every sequence valid.
A robot gets all of its parts at a rack in one stop. And a picker who is wanted elsewhere first
serves every robot that is still to come to its present rack.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE
from lto.problems.pickers.annealer.state import Chain, rack_of, robot_of


@kernel
def simulate(chain: Chain) -> bool:
    """Write the state's times to the scratch. Returns False if a picker would leave its zone."""
    constants = chain.constants
    scratch = chain.scratch
    rack_count = len(constants.to_packing)
    _put_everyone_at_start(chain, rack_count)
    _sort_by_key(chain)
    _queue_parts_at_racks(chain)

    keeps_zones = True
    for part in scratch.sequence:
        if scratch.part_start[part] == NONE:
            rack = rack_of(chain, part)
            picker = chain.state.rack_picker[rack]
            place = scratch.picker_place[picker]
            while place != rack and place < rack_count and scratch.queue_first[place] != NONE:
                _serve_next_robot(chain, place)
            _serve_next_robot(chain, rack)
            keeps_zones &= constants.may_serve[picker, rack]

    _drive_to_packing(chain, rack_count)
    return keeps_zones


@inlined
def _put_everyone_at_start(chain: Chain, rack_count: int) -> None:
    scratch = chain.scratch
    for robot in range(len(scratch.robot_place)):
        scratch.robot_place[robot] = rack_count + robot
        scratch.robot_free[robot] = 0
    for picker in range(len(scratch.picker_place)):
        scratch.picker_place[picker] = rack_count + picker
        scratch.picker_free[picker] = 0


@inlined
def _sort_by_key(chain: Chain) -> None:
    """Sort by insertion, since little has changed. Parts with equal keys go by their numbers."""
    sequence = chain.scratch.sequence
    keys = chain.state.part_key
    for first_unsorted in range(1, len(sequence)):
        part = sequence[first_unsorted]
        at = first_unsorted
        while at and (keys[sequence[at - 1]], sequence[at - 1]) > (keys[part], part):
            sequence[at] = sequence[at - 1]
            at -= 1
        sequence[at] = part


@inlined
def _queue_parts_at_racks(chain: Chain) -> None:
    """Put each part at the front of its rack's queue, from the last to the first."""
    scratch = chain.scratch
    for at in range(len(scratch.sequence) - 1, -1, -1):
        part = scratch.sequence[at]
        scratch.part_start[part] = 0
        if chain.state.part_units[part]:
            rack = rack_of(chain, part)
            scratch.queue_next[part] = scratch.queue_first[rack]
            scratch.queue_first[rack] = part
            scratch.part_start[part] = NONE


@inlined
def _serve_next_robot(chain: Chain, rack: int) -> None:
    """Make the stop of the first part in a rack's queue. All of that robot's parts leave it."""
    constants = chain.constants
    scratch = chain.scratch
    part = scratch.queue_first[rack]
    robot = robot_of(chain, part)
    picker = chain.state.rack_picker[rack]

    robot_arrival = scratch.robot_free[robot] + constants.drives[scratch.robot_place[robot], rack]
    picker_arrival = (
        scratch.picker_free[picker] + constants.walks[scratch.picker_place[picker], rack]
    )
    start = max(robot_arrival, picker_arrival)
    end = start
    scratch.stop_count[0] += 1

    last_left_in_queue = NONE
    while part != NONE:
        if robot_of(chain, part) != robot:
            last_left_in_queue = part
        else:
            bin_ = chain.state.part_bin[part]
            is_new_pick = scratch.bin_last_stop[bin_] != scratch.stop_count[0]
            end += constants.handling * is_new_pick
            scratch.bin_last_stop[bin_] = scratch.stop_count[0]
            scratch.part_start[part] = start
            if last_left_in_queue == NONE:
                scratch.queue_first[rack] = scratch.queue_next[part]
            else:
                scratch.queue_next[last_left_in_queue] = scratch.queue_next[part]
        part = scratch.queue_next[part]

    scratch.robot_place[robot] = rack
    scratch.picker_place[picker] = rack
    scratch.robot_free[robot] = end
    scratch.picker_free[picker] = end


@inlined
def _drive_to_packing(chain: Chain, rack_count: int) -> None:
    """A robot that has made no stop stays where it is."""
    scratch = chain.scratch
    for robot in range(len(scratch.robot_place)):
        if scratch.robot_place[robot] < rack_count:
            scratch.robot_free[robot] += chain.constants.to_packing[scratch.robot_place[robot]]
