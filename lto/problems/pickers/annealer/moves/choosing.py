"""Which kind of move a step makes."""

from lto.annealing.compiler.kernels import kernel
from lto.annealing.random_numbers import happens, random_below
from lto.arrays import NONE
from lto.problems.pickers.annealer.moves.bins import change_bin, empty_rack
from lto.problems.pickers.annealer.moves.keys import delay_stops, random_delay
from lto.problems.pickers.annealer.moves.pickers import change_pickers
from lto.problems.pickers.annealer.moves.robots import change_robots
from lto.problems.pickers.annealer.state import Chain, rack_of, robot_of

_UP_TO_ROBOTS = 40
_UP_TO_BIN = _UP_TO_ROBOTS + 15
_UP_TO_EMPTY_RACK = _UP_TO_BIN + 3
_UP_TO_DELAY_STOP = _UP_TO_EMPTY_RACK + 14
_UP_TO_DELAY_RACK = _UP_TO_DELAY_STOP + 6

# The chance that all robots leave a bin, and not just the part's own.
_ALL_ROBOTS_CHANCE = 0.7

# How far one stop, and all stops at a rack, may move either way, in handling times.
_MOST_STOP_DELAY = 4.0
_MOST_RACK_DELAY = 8.0


@kernel
def make_move(chain: Chain, part: int) -> None:
    """Make a random move that begins from a part."""
    draw = random_below(chain.random_state, 100)
    if draw < _UP_TO_ROBOTS:
        change_robots(chain, part)
    elif draw < _UP_TO_BIN:
        for_all_robots = happens(chain.random_state, _ALL_ROBOTS_CHANCE)
        change_bin(chain, part, for_all_robots)
    elif draw < _UP_TO_EMPTY_RACK:
        empty_rack(chain, rack_of(chain, part))
    elif draw < _UP_TO_DELAY_STOP:
        delay = random_delay(chain, _MOST_STOP_DELAY)
        delay_stops(chain, rack_of(chain, part), robot_of(chain, part), delay)
    elif draw < _UP_TO_DELAY_RACK:
        delay = random_delay(chain, _MOST_RACK_DELAY)
        delay_stops(chain, rack_of(chain, part), NONE, delay)
    else:
        change_pickers(chain, part)
