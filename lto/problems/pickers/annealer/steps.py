"""The annealer's steps. Each makes a few moves, prices the result, and keeps it or undoes it."""

from math import inf, log

from lto.annealing.compiler.kernels import entry_point, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import commit, undo
from lto.annealing.random_numbers import happens, uniform
from lto.arrays import Ints
from lto.problems.pickers.annealer.moves.choosing import make_move
from lto.problems.pickers.annealer.moves.parts import late_part, part_near
from lto.problems.pickers.annealer.simulation import simulate
from lto.problems.pickers.annealer.state import Chain, part_count, robot_count
from lto.problems.pickers.annealer.tuning import RoundSettings
from lto.problems.pickers.indexed import MEASURES, ORDERS

# What passing one of a robot's limits counts by itself, in orders.
_LEAST_OVERLOAD = 0.5


@entry_point
def anneal_steps(whole_chain: Chain, steps: int, settings: RoundSettings, halt: Ints) -> int:
    """Take so many `steps`, or stop once ``halt[0]`` is set. Returns the steps taken."""
    chain = by_reference(whole_chain)
    cost = _cost(chain, settings, inf)
    _accept(chain)

    for step in range(steps):
        if halt[0]:
            return step
        # Drawing the threshold first lets `_cost` skip the simulation of a hopeless overload.
        threshold = cost - settings.temperature * log(1 - uniform(chain.random_state))

        part = late_part(chain)
        make_move(chain, part)
        while happens(chain.random_state, settings.extra_move_chance):
            make_move(chain, part_near(chain, part))

        new_cost = _cost(chain, settings, threshold)
        if new_cost <= threshold:
            cost = new_cost
            _accept(chain)
        # Nothing is left to undo of a step that was accepted.
        undo(chain.journal, 0)
    return steps


@kernel
def _cost(chain: Chain, settings: RoundSettings, threshold: float) -> float:
    """The state's cost. It is infinite if a zone is broken, or overloads pass the `threshold`."""
    cost = settings.overload_price * _overload(chain)
    if cost > threshold or not simulate(chain):
        return inf

    makespan = 0
    for finish in chain.scratch.robot_free:
        makespan = max(makespan, finish)
        cost += settings.squared_overtime_price * max(0.0, finish - settings.target) ** 2
    for finish in chain.scratch.picker_free:
        cost += settings.picker_finish_price * finish
    return cost + settings.makespan_price * makespan


@kernel
def _overload(chain: Chain) -> float:
    """How far all robots are over their limits, in orders of the mean size that each carries."""
    capacity = chain.constants.capacity
    loads = chain.state.robot_load
    overload = 0.0
    for robot in range(robot_count(chain)):
        for measure in range(MEASURES):
            load = loads[MEASURES * robot + measure]
            if load > capacity[measure]:
                orders = loads[MEASURES * robot + ORDERS]
                overload += _LEAST_OVERLOAD + orders * (1 - capacity[measure] / load)
    return overload


@kernel
def _accept(chain: Chain) -> None:
    """Keep the state that was just simulated, and note it if it is the best valid one."""
    commit(chain.journal)
    for part in range(part_count(chain)):
        chain.state.part_key[part] = chain.scratch.part_start[part]

    makespan = 0
    for robot in range(robot_count(chain)):
        chain.finishes[robot] = chain.scratch.robot_free[robot]
        makespan = max(makespan, chain.finishes[robot])

    if makespan < chain.best_makespan[0] and not _overload(chain):
        chain.best_makespan[0] = makespan
        for at in range(len(chain.best_memory)):
            chain.best_memory[at] = chain.journal.memory[at]
