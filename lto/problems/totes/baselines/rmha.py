"""``method=rmha``: the rotating math-heuristic of the paper's section 5, Algorithms 4 and 5.

It is a variable neighbourhood search on one *block* of decisions at a time: the tasks' robots, the
totes' sequence, or the orders' stations. A *shake* makes some random moves whatever they cost, and
a local search then accepts only improvements. The result replaces the *incumbent* if it is no
worse. Shakes grow stronger while they are fruitless, and then the next block has its turn.

It has the annealer's chains and evaluation, but no temperature, and its chains never restart.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import entry_point, inlined
from lto.annealing.compiler.references import by_reference
from lto.annealing.driver import run_annealer
from lto.annealing.random_numbers import happens
from lto.annealing.scalars import scalar
from lto.arrays import Floats, Ints
from lto.problems.totes.annealer import moves
from lto.problems.totes.annealer.chains import ChainSearch
from lto.problems.totes.annealer.evaluation import (
    Prices,
    cost,
    evaluate,
    insert_cheapest,
    keep_or_undo,
)
from lto.problems.totes.annealer.reading import best_schedule
from lto.problems.totes.annealer.routes import take_out, tote_of
from lto.problems.totes.annealer.state import Chain, copy_memory
from lto.problems.totes.indexed import IndexedInstance
from lto.problems.totes.schedule import Schedule
from lto.runtime.job import Job

# The blocks, in the sequence of their turns.
_ROBOTS = 0
_TOTES = 1
_STATIONS = 2
_BLOCK_COUNT = 3

_SWAP_CHANCE = 0.5
_ANY_ROBOT_CHANCE = 0.2


class Tuning(NamedTuple):
    """The search's constants. The paper gives none. They are tuned on instances of no benchmark.

    Attributes
    ----------
    patience
        A local search ends after so many refused moves in a row, for each tote.
    strongest_shake
        The most moves in a shake.
    fruitless_shakes
        After so many in a row, the robots' turn ends. The other blocks' turns end after one.
    mean_finish_price
        For a second of the robots' mean finish, where a second of the makespan costs 1.
    """

    patience: float = 2.0
    strongest_shake: int = 8
    fruitless_shakes: int = 4
    mean_finish_price: float = 0.03


TUNING = Tuning()


class Rotation(NamedTuple):
    """How far one chain's search has come, so that it can go on after any step.

    Attributes
    ----------
    block
        The block whose turn it is.
    shake_size, shake_moves
        How many moves the present shake has, and how many of them are made.
    refused_moves
        How many moves in a row were refused.
    fruitless_shakes
        How many shakes in a row have led to nothing better than the incumbent.
    incumbent_memory, incumbent_cost
        The journal's memory before the shake, and its cost.
    """

    block: Ints
    shake_size: Ints
    shake_moves: Ints
    refused_moves: Ints
    fruitless_shakes: Ints
    incumbent_memory: Ints
    incumbent_cost: Floats

    @classmethod
    def starting_at(cls, chain: Chain) -> "Rotation":
        """Before the first local search of the chain's plan, which no shake precedes."""
        return cls(
            block=scalar(_ROBOTS),
            shake_size=scalar(),
            shake_moves=scalar(),
            refused_moves=scalar(),
            fruitless_shakes=scalar(),
            incumbent_memory=chain.journal.memory.copy(),
            incumbent_cost=np.full(1, inf),
        )


def search_in_rotation(indexed: IndexedInstance, job: Job) -> Schedule:
    """Search from the job's first plan until one of its limits, and return the best schedule."""
    search = RotatingSearch(indexed, job)
    run_annealer(search, job.monitor)
    return best_schedule(indexed, search.best_chain())


class RotatingSearch(ChainSearch):
    """Chains that each run the search on their own."""

    def __init__(self, indexed: IndexedInstance, job: Job) -> None:
        super().__init__(indexed, job)
        self._prices = Prices(makespan=1.0, finish=TUNING.mean_finish_price / indexed.robot_count)
        self._rotations = [Rotation.starting_at(chain) for chain in self.chains]

    def start_round(self, progress: float) -> None:
        """Do nothing, since every round has the same prices."""

    def take_steps(self, chain_number: int, steps: int, halt: Ints) -> int:
        """Go on with one chain's search. A step evaluates one move."""
        chain = self.chains[chain_number]
        rotation = self._rotations[chain_number]
        return _search_steps(chain, rotation, steps, TUNING, self._prices, halt)


@entry_point
def _search_steps(
    chain_by_value: Chain,
    rotation_by_value: Rotation,
    steps: int,
    tuning: Tuning,
    prices: Prices,
    halt: Ints,
) -> int:
    chain = by_reference(chain_by_value)
    rotation = by_reference(rotation_by_value)
    for taken in range(steps):
        if halt[0]:
            return taken
        if rotation.refused_moves[0] >= tuning.patience * chain.constants.tote_count:
            is_better = _end_local_search(chain, rotation, prices)
            _plan_next_shake(rotation, tuning, is_better)

        is_shaking = rotation.shake_moves[0] < rotation.shake_size[0]
        threshold = inf if is_shaking else cost(chain, prices)
        _make_move(chain, rotation.block[0], prices)
        is_accepted = evaluate(chain, prices, threshold) < threshold
        keep_or_undo(chain, is_accepted)

        if is_accepted:
            rotation.refused_moves[0] = 0
            rotation.shake_moves[0] += is_shaking
        else:
            rotation.refused_moves[0] += 1
    return steps


@inlined
def _end_local_search(chain: Chain, rotation: Rotation, prices: Prices) -> bool:
    """Go on from the cheaper of the plan and the incumbent. Returns whether the plan beat it."""
    present_cost = cost(chain, prices)
    is_better = bool(present_cost < rotation.incumbent_cost[0])
    if present_cost <= rotation.incumbent_cost[0]:
        copy_memory(chain.journal.memory, rotation.incumbent_memory)
        rotation.incumbent_cost[0] = present_cost
    else:
        copy_memory(rotation.incumbent_memory, chain.journal.memory)
    return is_better


@inlined
def _plan_next_shake(rotation: Rotation, tuning: Tuning, was_fruitful: bool) -> None:
    """Set the size of the next shake, or hand over to the next block, which begins without one."""
    rotation.shake_moves[0] = 0
    rotation.refused_moves[0] = 0
    if was_fruitful:
        rotation.shake_size[0] = 1
        rotation.fruitless_shakes[0] = 0
    else:
        rotation.shake_size[0] = rotation.shake_size[0] % tuning.strongest_shake + 1
        rotation.fruitless_shakes[0] += 1

    most_fruitless = tuning.fruitless_shakes if rotation.block[0] == _ROBOTS else 1
    if rotation.fruitless_shakes[0] >= most_fruitless:
        rotation.block[0] = (rotation.block[0] + 1) % _BLOCK_COUNT
        rotation.shake_size[0] = 0
        rotation.fruitless_shakes[0] = 0


@inlined
def _make_move(chain: Chain, block: int, prices: Prices) -> None:
    task = moves.draw_late_task(chain)
    by_swap = happens(chain.random_state, _SWAP_CHANCE)
    if block == _ROBOTS:
        _change_robot(chain, task, by_swap, prices)
    elif block == _TOTES:
        if by_swap:
            moves.change_rank(chain, tote_of(task))
        else:
            moves.change_yield(chain, tote_of(task))
    else:
        moves.change_station(chain, tote_of(task), by_swap)


@inlined
def _change_robot(chain: Chain, task: int, by_swap: bool, prices: Prices) -> None:
    """Give the task to the robot of a task nearby or, `by_swap`, let the two trade robots.

    Only the robots are drawn. Each task takes its cheapest place in its new route.
    """
    other = moves.draw_task_near(chain, task)
    old_robot = chain.state.node_robot[task]
    new_robot = chain.state.node_robot[other]
    if not by_swap and happens(chain.random_state, _ANY_ROBOT_CHANCE):
        new_robot = moves.draw_robot(chain)

    take_out(chain, task)
    if by_swap and other != task:
        take_out(chain, other)
        insert_cheapest(chain, other, old_robot, prices)
    insert_cheapest(chain, task, new_robot, prices)
