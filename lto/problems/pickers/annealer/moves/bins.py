"""Moves that take units from other bins. They never take more than a bin holds."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put
from lto.annealing.ragged import row_length, row_range
from lto.annealing.random_numbers import happens, random_item
from lto.arrays import NONE
from lto.problems.pickers.annealer.moves.keys import random_delay
from lto.problems.pickers.annealer.moves.parts import part_near
from lto.problems.pickers.annealer.moves.pickers import set_picker
from lto.problems.pickers.annealer.state import Chain, part_count, rack_of, robot_of

# The chance that a rack which comes into use gets the picker of the part that moves there.
_OWN_PICKER_CHANCE = 0.5

# A line's parts are numbered in a row. Its other parts are sought this far on either side of one.
_LINE_REACH = 3

# How far from the part that they join units may be picked, in handling times.
_MOST_JOINING_DELAY = 1.5


@kernel
def change_bin(chain: Chain, part: int, for_all_robots: bool) -> None:
    """Move the parts in this part's bin to a random other bin, as far as its stock allows.

    Without `for_all_robots`, only those on this part's robot move.
    """
    constants = chain.constants
    old_bin = chain.state.part_bin[part]
    robot = robot_of(chain, part)
    sku = constants.bin_sku[old_bin]
    if row_length(constants.sku_bins, sku) <= 1:
        return

    new_bin = old_bin
    while new_bin == old_bin:
        new_bin = random_item(chain.random_state, constants.sku_bins, sku)
    joined_part = _prepare_rack(chain, constants.bin_rack[new_bin], part)

    for at in row_range(constants.sku_parts, sku):
        other = constants.sku_parts.items[at]
        goes_along = for_all_robots or robot_of(chain, other) == robot
        if goes_along and chain.state.part_bin[other] == old_bin:
            move_units(chain, other, new_bin, joined_part)


@kernel
def empty_rack(chain: Chain, rack: int) -> None:
    """Move all parts at a rack to other bins, as far as their stock allows."""
    for part in range(part_count(chain)):
        if chain.state.part_units[part] and rack_of(chain, part) == rack:
            for_all_robots = True
            change_bin(chain, part, for_all_robots)


@kernel
def move_units(chain: Chain, part: int, new_bin: int, joined_part: int) -> None:
    """Take a part's units from a new bin, as far as it has stock, at about `joined_part`'s time.

    If only some fit, and the line has no other part to hold them, nothing moves.
    """
    state = chain.state
    journal = chain.journal
    units = min(state.part_units[part], state.bin_left[new_bin])
    receiver = _other_part_for_bin(chain, part, new_bin)
    if receiver == NONE and units == state.part_units[part]:
        receiver = part

    if receiver != NONE and units:
        add(journal, state.bin_left, state.part_bin[part], units)
        add(journal, state.bin_left, new_bin, -units)
        add(journal, state.part_units, part, -units)
        add(journal, state.part_units, receiver, units)
        put(journal, state.part_bin, receiver, new_bin)
        key = state.part_key[joined_part] + random_delay(chain, _MOST_JOINING_DELAY)
        put(journal, state.part_key, receiver, key)


@inlined
def _other_part_for_bin(chain: Chain, part: int, bin_: int) -> int:
    """Another part of the same line that is in this bin, or else an empty one, or NONE."""
    state = chain.state
    part_line = chain.constants.part_line
    first = max(0, part - _LINE_REACH)
    end = min(len(part_line), part + _LINE_REACH + 1)

    found = NONE
    for other in range(first, end):
        suits = state.part_bin[other] == bin_ or (found == NONE and not state.part_units[other])
        if suits and other != part and part_line[other] == part_line[part]:
            found = other
    return found


@kernel
def _prepare_rack(chain: Chain, rack: int, arriving_part: int) -> int:
    """Get a rack ready for a part that moves there, and return the part whose time it should take.

    That is one which is there already. If there is none, the arriving part keeps its own time, and
    its picker, or one from nearby, comes along.
    """
    for part in range(part_count(chain)):
        if chain.state.part_units[part] and rack_of(chain, part) == rack:
            return part

    if happens(chain.random_state, _OWN_PICKER_CHANCE):
        neighbour = arriving_part
    else:
        neighbour = part_near(chain, arriving_part)
    picker = chain.state.rack_picker[rack_of(chain, neighbour)]
    if chain.constants.may_serve[picker, rack]:
        set_picker(chain, rack, picker)
    return arriving_part
