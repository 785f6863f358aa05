"""Drawing the parts that a move begins from. None of them is empty."""

from lto.annealing.compiler.kernels import kernel
from lto.annealing.random_numbers import random_below, random_item
from lto.arrays import NONE
from lto.problems.pickers.annealer.state import Chain, part_count, rack_of, robot_of, sku_of

# The search for a near part may make one more draw for every so many parts.
_PARTS_PER_DRAW = 8


@kernel
def any_part(chain: Chain) -> int:
    """A part, each with the same chance."""
    while True:
        part = random_below(chain.random_state, part_count(chain))
        if chain.state.part_units[part]:
            return part


@kernel
def late_part(chain: Chain) -> int:
    """Of two random parts, the one whose robot finishes later."""
    one = any_part(chain)
    other = any_part(chain)
    if chain.finishes[robot_of(chain, one)] > chain.finishes[robot_of(chain, other)]:
        return one
    return other


@kernel
def part_near(chain: Chain, part: int) -> int:
    """Of a few random parts, the one whose rack is nearest to this part's."""
    drives = chain.constants.drives
    rack = rack_of(chain, part)
    nearest = any_part(chain)
    more_draws = random_below(chain.random_state, 1 + part_count(chain) // _PARTS_PER_DRAW)
    for _ in range(more_draws):
        other = any_part(chain)
        is_nearer = drives[rack, rack_of(chain, other)] < drives[rack, rack_of(chain, nearest)]
        if is_nearer and other != part:
            nearest = other
    return nearest


@kernel
def part_of_same_sku(chain: Chain, part: int) -> int:
    """Another part that wants this part's SKU, or a near one if the draw finds none."""
    other = random_item(chain.random_state, chain.constants.sku_parts, sku_of(chain, part))
    if other != part and chain.state.part_units[other]:
        return other
    return part_near(chain, part)


@kernel
def part_of_robot(chain: Chain, robot: int, avoided_part: int) -> int:
    """A random part of a robot that doesn't share the bin of `avoided_part`, or NONE."""
    part_bin = chain.state.part_bin
    drawn = NONE
    seen = 0
    for part in range(part_count(chain)):
        is_own = robot_of(chain, part) == robot and chain.state.part_units[part] > 0
        if is_own and part_bin[part] != part_bin[avoided_part]:
            # Reservoir sampling: in the end, each of those seen has had the same chance.
            seen += 1
            if random_below(chain.random_state, seen) == 0:
                drawn = part
    return drawn
