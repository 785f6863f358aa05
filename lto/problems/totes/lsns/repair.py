"""CP-SAT assigns the freed tasks and orders by what each would cost on its own."""

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from lto.arrays import Floats, Ints, ints
from lto.lsns.space import Repair
from lto.problems.totes.annealer.state import Chain
from lto.problems.totes.lsns.solution import FINISH_PRICE, Standing
from lto.problems.totes.lsns.trials import make, price_stations, price_tasks
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort

EARLIEST_ROBOTS = 2  # They may take tasks too, though they give none.
TICKS = round(1 / FINISH_PRICE)
NOTHING = ints([])


def repair(
    chain: Chain, current: Standing, tasks: Ints, orders: Ints, effort: Effort
) -> Repair[Standing]:
    """Its gain is the cost saved, as a percentage of the makespan."""
    chain.journal.memory[:] = current.memory
    earliest = np.argsort(current.state.robot_finish_s, kind="stable")[:EARLIEST_ROBOTS]
    robots, model = np.union1d(current.task_robot[tasks], earliest), CpModel()
    takes, tasks_cost = _assign_tasks(model, chain, current, tasks, robots)
    sits, orders_cost = _assign_orders(model, chain, current, orders)
    model.minimize(tasks_cost + orders_cost)
    solver, found, proven = solve(model, effort, linearization_level=1)
    if not found:
        return Repair(current, 0, proven=False)
    saved = make(chain, tasks, robots[_chosen(solver, takes)], NOTHING, NOTHING, current.prices)
    saved += make(chain, NOTHING, NOTHING, orders, _chosen(solver, sits), current.prices)
    return Repair(Standing(chain, current), 100 * saved / current.makespan, proven)


def _assign_tasks(
    model: CpModel, chain: Chain, current: Standing, tasks: Ints, robots: Ints
) -> tuple[list[list[IntVar]], LinearExpr]:
    finishes, extras = np.zeros(len(robots), np.int64), np.zeros((len(tasks), len(robots)))
    price_tasks(chain, tasks, robots, finishes, extras)
    takes, added = _assignment(model, extras)
    overtimes = [model.new_int_var(0, 2**40, "") for _ in robots]
    for column, (robot, overtime) in enumerate(zip(robots, overtimes, strict=True)):
        model.add(overtime >= finishes.item(column) - int(current.prices.target_s) + added[column])
        # The prices hold for one task at a time, so they grow less true with each.
        most = 1 + int((current.task_robot[tasks] == robot).sum())
        model.add(LinearExpr.sum([row[column] for row in takes]) <= most)
    return takes, LinearExpr.sum(added) + TICKS * LinearExpr.sum(overtimes)


def _assign_orders(
    model: CpModel, chain: Chain, current: Standing, orders: Ints
) -> tuple[list[list[IntVar]], LinearExpr]:
    extras = np.zeros((len(orders), len(chain.floor.open_orders)))
    price_stations(chain, orders, current.prices, extras)
    sits, added = _assignment(model, TICKS * extras)
    now = current.state.order_station[orders]
    for station in range(extras.shape[1]):
        model.add_at_most_one(
            row[station] for row, at in zip(sits, now, strict=True) if at != station
        )
    return sits, LinearExpr.sum(added)


def _assignment(model: CpModel, prices: Floats) -> tuple[list[list[IntVar]], list[LinearExpr]]:
    """One column for each row, and what each column adds up to."""
    choices = [[model.new_bool_var("") for _ in row] for row in prices]
    for options, is_possible in zip(choices, np.isfinite(prices), strict=True):
        model.add_exactly_one(options)
        model.add_bool_and(~it for it, fits in zip(options, is_possible, strict=True) if not fits)
    ticks = ints(np.round(np.where(np.isfinite(prices), prices, 0))).T.tolist()
    columns = ([row[k] for row in choices] for k in range(len(ticks)))
    return choices, list(map(LinearExpr.weighted_sum, columns, ticks))


def _chosen(solver: CpSolver, choices: list[list[IntVar]]) -> Ints:
    return ints([[*map(solver.value, options)].index(1) for options in choices])
