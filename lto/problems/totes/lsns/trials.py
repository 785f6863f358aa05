"""The kernels of a repair: what each option would cost on its own, and making the chosen ones."""

from math import inf

import numpy as np

from lto.annealing.compiler.kernels import entry_point
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import checkpoint, put, undo
from lto.annealing.sets import clear
from lto.arrays import Floats, Ints, ints
from lto.problems.totes.annealer.evaluation import (
    Prices,
    cost,
    estimate,
    evaluate,
    insert_cheapest,
    keep_or_undo,
)
from lto.problems.totes.annealer.routes import take_out
from lto.problems.totes.annealer.state import Chain

NOTHING = ints([])

_FINISHES_ALONE = Prices(finish=1.0)


@entry_point
def price_tasks(
    chain_by_value: Chain, tasks: Ints, robots: Ints, finishes_s: Ints, added_s: Floats
) -> None:
    """Take all `tasks` out, and try each alone with each of `robots`. The plan stays as it was.

    Parameters
    ----------
    finishes_s
        Is filled, by position in `robots`, with the robot's finish without any of the tasks.
    added_s
        Is filled, by position in `tasks` and in `robots`, with what the task adds to the sum of
        all finishes at its cheapest place in that route. It is infinite if there is no place.
    """
    chain = by_reference(chain_by_value)
    for task in tasks:
        take_out(chain, task)
    without_tasks_s = estimate(chain, _FINISHES_ALONE)

    before_trials = checkpoint(chain.journal)
    for column in range(len(robots)):
        finishes_s[column] = chain.state.robot_finish_s[robots[column]]
        for row in range(len(tasks)):
            with_task_s = insert_cheapest(chain, tasks[row], robots[column], _FINISHES_ALONE)
            added_s[row, column] = with_task_s - without_tasks_s
            undo(chain.journal, before_trials)
            clear(chain.stale_robots)
    keep_or_undo(chain, False)


@entry_point
def price_stations(chain_by_value: Chain, orders: Ints, prices: Prices, added: Floats) -> None:
    """Try each of `orders` alone at each station. The plan stays as it was.

    `added` is filled, by position in `orders` and by station, with the change in the cost.
    """
    chain = by_reference(chain_by_value)
    present_cost = cost(chain, prices)
    for row in range(len(orders)):
        for station in range(added.shape[1]):
            put(chain.journal, chain.state.order_station, orders[row], station)
            chain.is_conveyor_stale[0] = True
            added[row, station] = evaluate(chain, prices, inf) - present_cost
            keep_or_undo(chain, False)


@entry_point
def reassign(
    chain_by_value: Chain, tasks: Ints, robots: Ints, orders: Ints, stations: Ints, prices: Prices
) -> float:
    """Give each of `tasks` its one of `robots`, and each of `orders` its one of `stations`.

    The change is kept only if its simulation costs no more. Returns the cost that is saved.
    """
    chain = by_reference(chain_by_value)
    present_cost = cost(chain, prices)
    for task in tasks:
        take_out(chain, task)
    for position in range(len(tasks)):
        insert_cheapest(chain, tasks[position], robots[position], prices)
    for position in range(len(orders)):
        put(chain.journal, chain.state.order_station, orders[position], stations[position])

    chain.is_conveyor_stale[0] = True
    new_cost = evaluate(chain, prices, inf)
    keep_or_undo(chain, new_cost <= present_cost)
    return max(0.0, present_cost - new_cost)


def warm_up(chain: Chain) -> None:
    """Call each of these kernels with nothing to do, so that it is compiled or loaded."""
    no_prices = np.zeros((0, 0))
    price_tasks(chain, NOTHING, NOTHING, NOTHING, no_prices)
    price_stations(chain, NOTHING, Prices(), no_prices)
    reassign(chain, NOTHING, NOTHING, NOTHING, NOTHING, Prices())
