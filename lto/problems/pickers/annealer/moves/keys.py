"""Moves that change the sequence of the stops, through the keys of their parts."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add
from lto.annealing.random_numbers import uniform
from lto.arrays import NONE
from lto.problems.pickers.annealer.state import Chain, part_count, rack_of, robot_of

BEFORE_ALL_KEYS = -(2**60)


@kernel
def delay_stops(chain: Chain, rack: int, robot: int, delay: int) -> None:
    """Move a robot's stop at a rack, or with NONE all stops there. A negative delay is earlier."""
    for part in range(part_count(chain)):
        if rack_of(chain, part) == rack and robot in (NONE, robot_of(chain, part)):
            add(chain.journal, chain.state.part_key, part, delay)


@inlined
def random_delay(chain: Chain, most_handlings: float) -> int:
    """A random number of ticks, within so many handling times on either side of zero."""
    share = 2 * uniform(chain.random_state) - 1
    return int(share * most_handlings * chain.constants.handling)
