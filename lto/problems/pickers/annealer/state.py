"""A chain's arrays, and what kernels look up in them. All times are ticks."""

from typing import NamedTuple

from lto.annealing.compiler.kernels import inlined
from lto.annealing.journal import Journal
from lto.annealing.ragged import RaggedArray
from lto.annealing.random_numbers import RandomState
from lto.arrays import Flags, Ints


class Constants(NamedTuple):
    """The batch, which no move changes. Fields not listed here are as in `IndexedInstance`.

    Attributes
    ----------
    drives, walks
        By place and rack: the travel time. The *places* are the racks, and after them the start of
        each robot, or of each picker.
    sku_bins, sku_parts
        By SKU: the bins that hold it, and the parts that want it.
    part_order, part_line
        By part: its order, and its line, counted over all orders. Both rise with the part's number.
    """

    drives: Ints
    walks: Ints
    to_packing: Ints
    handling: int
    may_serve: Flags
    bin_rack: Ints
    bin_sku: Ints
    sku_bins: RaggedArray
    sku_parts: RaggedArray
    part_order: Ints
    part_line: Ints
    loads: Ints
    capacity: Ints


class State(NamedTuple):
    """What moves change, through the journal.

    Attributes
    ----------
    order_robot
        By order: the robot that carries it.
    part_bin, part_units, part_key
        By part: where its units come from, how many it has, and its place in the sequence. A part
        without units is *empty*: it is not picked, and waits for its line to be split.
    rack_picker
        By rack: the picker who serves it, or would if it had a stop.
    bin_left
        By bin: the units that no part takes.
    robot_load
        At ``MEASURES * robot + measure``: what the robot carries, which may be over its capacity.
    """

    order_robot: Ints
    part_bin: Ints
    part_units: Ints
    part_key: Ints
    rack_picker: Ints
    bin_left: Ints
    robot_load: Ints


class Scratch(NamedTuple):
    """What the last simulation found, and what it works with.

    Attributes
    ----------
    part_start
        By part: when its stop begins. It is NONE while the part waits to be picked.
    robot_free, picker_free
        By robot or picker: when its last stop ended. In the end, when each robot reaches packing.
    robot_place, picker_place
        By robot or picker: the place where it is.
    sequence
        The parts, sorted by key.
    queue_first, queue_next
        Each rack has a queue of the parts that wait there, which is empty between simulations.
        These give the first by rack, and the one that follows by part, or NONE.
    bin_last_stop
        By bin: the `stop_count` at its last pick. Parts that share a bin and a stop share a pick.
    stop_count
        One number: how many stops have been simulated, over the chain's whole life.
    """

    part_start: Ints
    robot_free: Ints
    robot_place: Ints
    picker_free: Ints
    picker_place: Ints
    sequence: Ints
    queue_next: Ints
    queue_first: Ints
    bin_last_stop: Ints
    stop_count: Ints


class Chain(NamedTuple):
    """One copy of a solution, with all that a thread needs to anneal it.

    Attributes
    ----------
    finishes
        By robot: when it reaches packing, in the state that was last accepted.
    best_memory, best_makespan
        The journal's memory at the best state without an overload, and that state's makespan.
    """

    constants: Constants
    state: State
    scratch: Scratch
    finishes: Ints
    journal: Journal
    random_state: RandomState
    best_memory: Ints
    best_makespan: Ints


@inlined
def rack_of(chain: Chain, part: int) -> int:
    """The rack at which a part is picked."""
    return int(chain.constants.bin_rack[chain.state.part_bin[part]])


@inlined
def robot_of(chain: Chain, part: int) -> int:
    """The robot that carries a part."""
    return int(chain.state.order_robot[chain.constants.part_order[part]])


@inlined
def sku_of(chain: Chain, part: int) -> int:
    """The SKU that a part wants."""
    return int(chain.constants.bin_sku[chain.state.part_bin[part]])


@inlined
def part_count(chain: Chain) -> int:
    """How many parts there are, with the empty ones."""
    return len(chain.state.part_bin)


@inlined
def robot_count(chain: Chain) -> int:
    """How many robots there are, with those that carry nothing."""
    return len(chain.finishes)
