"""The Metropolis rule, on the priced travel or else on the makespan itself."""

from math import log
from typing import NamedTuple

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import commit, undo
from lto.annealing.random_numbers import uniform
from lto.arrays import Ints
from lto.problems.sorting.annealer.moves import exchange_runs, move_order, trade_pieces
from lto.problems.sorting.annealer.state import CLASHES, Chain, cost, recount
from lto.problems.sorting.fleet import dispatch

TRADE_SHARE, MOVE_SHARE = 0.65, 0.25


class Climate(NamedTuple):
    """With a `slot_cost`, no step may clash, and each slot of the makespan costs that much."""

    temperature: float
    slot_cost: float = 0.0


@entry_point
def run_steps(state: Chain, steps: int, climate: Climate, halt: Ints) -> int:
    chain = by_reference(state)
    recount(chain)
    commit(chain.journal)
    if climate.slot_cost:
        chain.makespan[0] = _makespan(chain)
    for taken in range(steps):
        if halt[0]:
            return taken
        if _step(chain, climate):
            commit(chain.journal)
        else:
            undo(chain.journal, 0)
    return steps


@kernel
def _step(chain: Chain, climate: Climate) -> bool:
    most = cost(chain) - climate.temperature * log(1 - uniform(chain.random_state))
    if not _change(chain):
        return False
    if not climate.slot_cost:
        return cost(chain) <= most
    # A change that needs the makespan to fall by more than a slot is not worth simulating.
    if chain.state.tally[CLASHES] or cost(chain) > most + climate.slot_cost:
        return False
    makespan = _makespan(chain)
    if cost(chain) + climate.slot_cost * (makespan - chain.makespan[0]) > most:
        return False
    chain.makespan[0] = makespan
    _keep_if_best(chain)
    return True


@inlined
def _change(chain: Chain) -> bool:
    kind = uniform(chain.random_state)
    if kind < TRADE_SHARE:
        return trade_pieces(chain)
    return move_order(chain) if kind < TRADE_SHARE + MOVE_SHARE else exchange_runs(chain)


@kernel
def _makespan(chain: Chain) -> int:
    """A piece at a point that the sorter lacks adds its whole trip."""
    state, wave, homeless = chain.state, chain.wave, 0
    for piece in range(len(chain.piece_trips)):
        point = state.order_point[state.piece_order[piece]]
        chain.piece_trips[piece] = wave.trips[point]
        homeless += wave.trips[point] * (point >= wave.real_points)
    return dispatch(chain.piece_trips, chain.pickups) + homeless


@inlined
def _keep_if_best(chain: Chain) -> None:
    if chain.makespan[0] < chain.best_makespan[0]:
        chain.best_makespan[0] = chain.makespan[0]
        for at in range(len(chain.best)):
            chain.best[at] = chain.journal.memory[at]
