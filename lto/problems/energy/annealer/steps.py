"""The annealer's steps, and its temperature over a run."""

from math import inf, log
from typing import NamedTuple

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.cooling import geometric_between
from lto.annealing.journal import commit, undo
from lto.annealing.random_numbers import random_below, uniform
from lto.arrays import Ints
from lto.problems.energy.annealer.pricing import cost, priced, reprice
from lto.problems.energy.annealer.recreate import (
    Leeway,
    fewest_lines,
    rebalance,
    recreate,
)
from lto.problems.energy.annealer.ruin import dismiss_idle_pods, ruin
from lto.problems.energy.annealer.state import Chain


class Climate(NamedTuple):
    temperature: float
    imbalance_price: float
    noise: float
    crowding: float


class Tuning(NamedTuple):
    """Tuned on instances that no benchmark uses. The first three are in mean costs of a visit."""

    hot: float = 0.3
    cold: float = 0.05
    imbalance_price: float = 0.4
    noise: float = 0.2
    crowding: float = 0.1

    def climate(self, progress: float, visit: float) -> Climate:
        temperature = visit * geometric_between(self.hot, self.cold, progress)
        return Climate(temperature, visit * self.imbalance_price, self.noise, self.crowding)


@entry_point
def anneal_steps(state: Chain, steps: int, climate: Climate, halt: Ints) -> int:
    chain = by_reference(state)
    now = _judge(chain, climate, 0.0, inf)
    free_slots = reprice(chain)
    commit(chain.journal)
    for taken in range(steps):
        if halt[0]:
            return taken
        most = now - climate.temperature * log(1 - uniform(chain.random_state))
        is_whole = _rebuild(chain, climate)
        found = _judge(chain, climate, priced(chain) - free_slots, most) if is_whole else inf
        if found <= most:
            now = found
            commit(chain.journal)
        undo(chain.journal, 0)
    return steps


@kernel
def _judge(chain: Chain, climate: Climate, least: float, most: float) -> float:
    """The cost and the price of imbalance, unless a lower bound on the cost rules it out."""
    if least > most:
        return inf
    penalty = climate.imbalance_price * rebalance(chain)
    if least + penalty > most:
        return inf
    own = cost(chain)
    if not penalty and own < chain.best_cost[0]:
        chain.best_cost[0] = own
        for at in range(len(chain.best)):
            chain.best[at] = chain.journal.memory[at]
    return own + penalty


@inlined
def _rebuild(chain: Chain, climate: Climate) -> bool:
    most_lines = fewest_lines(chain) + chain.facts.balance + random_below(chain.random_state, 3)
    if not recreate(chain, Leeway(ruin(chain), most_lines, climate.noise, climate.crowding)):
        return False
    dismiss_idle_pods(chain)
    return True
