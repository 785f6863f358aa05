"""The kernels of a repair: what each option would cost on its own, and making the chosen ones."""

from math import inf

from lto.annealing.compiler.kernels import entry_point
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import checkpoint, put, undo
from lto.annealing.sets import clear
from lto.arrays import Floats, Ints
from lto.problems.totes.annealer.judging import cost, estimate, insert_cheaply, judge, settle
from lto.problems.totes.annealer.state import Chain, Prices, take_out


@entry_point
def price_tasks(state: Chain, tasks: Ints, robots: Ints, finishes: Ints, extras: Floats) -> None:
    """Each robot's finish without the tasks, and what each task would add to all the finishes."""
    chain, prices = by_reference(state), Prices(0.0, 1.0, 0.0, 0.0, 0.0, 0.0)
    for task in tasks:
        take_out(chain, task)
    without = estimate(chain, prices)
    start = checkpoint(chain.journal)
    for column in range(len(robots)):
        finishes[column] = chain.state.robot_finish_s[robots[column]]
        for row in range(len(tasks)):
            extras[row, column] = (
                insert_cheaply(chain, tasks[row], robots[column], prices) - without
            )
            undo(chain.journal, start)
            clear(chain.changed)
    settle(chain, False)


@entry_point
def price_stations(state: Chain, orders: Ints, prices: Prices, extras: Floats) -> None:
    chain = by_reference(state)
    now = cost(chain, prices)
    for row in range(len(orders)):
        for station in range(extras.shape[1]):
            put(chain.journal, chain.state.order_station, orders[row], station)
            chain.is_stale[0] = True
            extras[row, station] = judge(chain, prices, inf) - now
            settle(chain, False)


@entry_point
def make(
    state: Chain, tasks: Ints, robots: Ints, orders: Ints, stations: Ints, prices: Prices
) -> float:
    """Keeps the change only if it truly costs no more. Returns the saving."""
    chain = by_reference(state)
    now = cost(chain, prices)
    for task in tasks:
        take_out(chain, task)
    for at in range(len(tasks)):
        insert_cheaply(chain, tasks[at], robots[at], prices)
    for at in range(len(orders)):
        put(chain.journal, chain.state.order_station, orders[at], stations[at])
    chain.is_stale[0] = True
    found = judge(chain, prices, inf)
    settle(chain, found <= now)
    return max(0.0, now - found)
