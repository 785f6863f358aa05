"""The annealer's steps, and its temperature and prices over a run."""

from math import log
from typing import NamedTuple

from lto.annealing.compiler.kernels import entry_point, inlined
from lto.annealing.compiler.references import by_reference
from lto.annealing.cooling import geometric_between
from lto.annealing.random_numbers import happens, random_below, uniform
from lto.arrays import Ints
from lto.problems.totes.annealer import moves as changes
from lto.problems.totes.annealer.judging import cost, judge, settle
from lto.problems.totes.annealer.state import Chain, Prices

SECOND_CHANGE_CHANCE = 0.02


class Climate(NamedTuple):
    temperature: float
    prices: Prices
    conveyor_chance: float


class Tuning(NamedTuple):
    """Tuned on instances that no benchmark uses. Pairs are passed through geometrically."""

    hot: float = 0.4  # In mean seconds of driving and handling for a task.
    cold: float = 0.015
    first_margin: float = 0.08  # The target lies this share below the best makespan.
    last_margin: float = 0.01
    driving: float = 0.04
    makespan: float = 0.3
    conveyor_chance: float = 0.01  # Small, since no estimate screens a change of the conveyor.

    def climate(self, progress: float, task_s: float, best: int) -> Climate:
        margin_s = best * geometric_between(self.first_margin, self.last_margin, progress)
        prices = Prices(
            makespan=self.makespan,
            driving=self.driving * (1 - 0.9 * progress**4),
            overtime_squared=1 / (1 + margin_s),
            target_s=best - margin_s,
        )
        temperature = task_s * geometric_between(self.hot, self.cold, progress)
        return Climate(temperature, prices, self.conveyor_chance)


@entry_point
def anneal_steps(state: Chain, steps: int, climate: Climate, halt: Ints) -> int:
    chain = by_reference(state)
    now = cost(chain, climate.prices)
    for taken in range(steps):
        if halt[0]:
            return taken
        most = now - climate.temperature * log(1 - uniform(chain.random_state))
        _change(chain, climate)
        found = judge(chain, climate.prices, most)
        settle(chain, found <= most)
        now = found if found <= most else now
    return steps


@inlined
def _change(chain: Chain, climate: Climate) -> None:
    if happens(chain.random_state, climate.conveyor_chance):
        _change_the_conveyor(chain)
        return
    task = changes.late_task(chain)
    other = changes.task_near(chain, task)
    _change_routes(chain, task, other)
    if happens(chain.random_state, SECOND_CHANGE_CHANCE):
        other ^= random_below(chain.random_state, 2)
        _change_routes(chain, other, changes.task_near(chain, other))


@inlined
def _change_the_conveyor(chain: Chain) -> None:
    tote = changes.late_task(chain) // 2
    if happens(chain.random_state, 0.75):
        changes.restation(chain, tote, happens(chain.random_state, 0.5))
    else:
        changes.give_way(chain, tote)


@inlined
def _change_routes(chain: Chain, task: int, other: int) -> None:
    kind = random_below(chain.random_state, 96)
    if kind < 28:
        changes.relocate(chain, task, other, 1)
    elif kind < 36:
        changes.relocate(
            chain, task, other, 2 + random_below(chain.random_state, changes.LONGEST_RUN - 1)
        )
    elif kind < 62:
        changes.swap(chain, task, other)
    elif kind < 68:
        changes.swap(chain, task, other)
        changes.swap(chain, task ^ 1, other ^ 1)
    elif kind < 80:
        changes.exchange_tails(chain, task, other)
    elif kind < 85:
        changes.exchange_trips(chain, task, other)
    elif kind < 89:
        changes.reverse(chain, task)
    elif kind < 91:
        changes.split_or_merge(chain, task)
    elif kind < 93:
        changes.start_trip(chain, task)
    else:
        changes.rerank(chain, task // 2)
