"""RMHA (section 5): a variable neighbourhood search on robots, totes and stations in turn."""

from math import inf
from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import entry_point, inlined
from lto.annealing.compiler.references import by_reference
from lto.annealing.random_numbers import happens, random_below
from lto.arrays import Floats, Ints
from lto.problems.totes.annealer import moves as changes
from lto.problems.totes.annealer.judging import cost, insert_cheaply, judge, settle
from lto.problems.totes.annealer.state import Chain, Prices, take_out

ROBOTS, TOTES, STATIONS = range(3)
BLOCK, SHAKE, SHAKEN, FAILURES, FRUITLESS = range(5)


class Tuning(NamedTuple):
    """The paper gives none of these. They are tuned on instances that no benchmark uses."""

    patience: float = 2.0  # A local search ends after so many failures for each tote.
    strongest_shake: int = 8
    fruitless_shakes: int = 4  # In a row, after which the next block has its turn.
    mean_finish: float = 0.03  # Its price, beside the makespan's 1.

    def prices(self, robots: int) -> Prices:
        return Prices(makespan=1.0, finish=self.mean_finish / robots)


class Rotation(NamedTuple):
    """Where Algorithms 4 and 5 stand, so that they can go on after any step."""

    counters: Ints
    incumbent: Ints  # The journal's memory before the shake.
    incumbent_cost: Floats

    @classmethod
    def at(cls, chain: Chain) -> "Rotation":
        return cls(np.zeros(5, np.int64), chain.journal.memory.copy(), np.full(1, inf))


@entry_point
def rotate_steps(
    state: Chain, rotation: Rotation, steps: int, tuning: Tuning, prices: Prices, halt: Ints
) -> int:
    """A step decodes one candidate."""
    chain, counters = by_reference(state), rotation.counters
    for taken in range(steps):
        if halt[0]:
            return taken
        if counters[FAILURES] >= tuning.patience * chain.floor.inlet:
            _move_or_not(chain, rotation, tuning, cost(chain, prices))
        is_shaking = counters[SHAKEN] < counters[SHAKE]
        most = inf if is_shaking else cost(chain, prices)
        _change(chain, counters[BLOCK], prices)
        is_accepted = judge(chain, prices, most) < most
        settle(chain, is_accepted)
        counters[SHAKEN] += is_shaking and is_accepted
        counters[FAILURES] = 0 if is_accepted else counters[FAILURES] + 1
    return steps


@inlined
def _move_or_not(chain: Chain, rotation: Rotation, tuning: Tuning, found: float) -> None:
    counters, memory = rotation.counters, chain.journal.memory
    is_better, is_kept = found < rotation.incumbent_cost[0], found <= rotation.incumbent_cost[0]
    for at in range(len(memory)):
        memory[at] = rotation.incumbent[at] = memory[at] if is_kept else rotation.incumbent[at]
    rotation.incumbent_cost[0] = min(found, rotation.incumbent_cost[0])
    counters[SHAKE] = 1 if is_better else counters[SHAKE] % tuning.strongest_shake + 1
    counters[FRUITLESS] = 0 if is_better else counters[FRUITLESS] + 1
    if counters[FRUITLESS] >= (tuning.fruitless_shakes if counters[BLOCK] == ROBOTS else 1):
        counters[BLOCK], counters[FRUITLESS] = (counters[BLOCK] + 1) % 3, 0
        counters[SHAKE] = 0
    counters[SHAKEN] = counters[FAILURES] = 0


@inlined
def _change(chain: Chain, block: int, prices: Prices) -> None:
    task, by_swap = changes.late_task(chain), happens(chain.random_state, 0.5)
    if block == ROBOTS:
        _reassign(chain, task, by_swap, prices)
    elif block == STATIONS:
        changes.restation(chain, task // 2, by_swap)
    elif by_swap:
        changes.rerank(chain, task // 2)
    else:
        changes.give_way(chain, task // 2)


@inlined
def _reassign(chain: Chain, task: int, by_swap: bool, prices: Prices) -> None:
    """Only the robots are chosen. The decoder finds each task's place in its new route."""
    robots, other = chain.state.node_robot, changes.task_near(chain, task)
    origin, target = robots[task], robots[other]
    if not by_swap and happens(chain.random_state, 0.2):
        target = random_below(chain.random_state, len(chain.state.robot_finish_s))
    take_out(chain, task)
    if by_swap and other != task:
        take_out(chain, other)
        insert_cheaply(chain, other, origin, prices)
    insert_cheaply(chain, task, target, prices)
