"""Repairing a neighbourhood: CP-SAT assigns its tasks and orders by what each would cost alone.

The model is ours, and not the paper's. Its prices ignore how the choices affect each other, so the
result is simulated, and kept only if it truly costs no more.
"""

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from lto.arrays import Floats, Ints, ints
from lto.lsns.space import Repair
from lto.problems.totes.annealer.state import Chain
from lto.problems.totes.lsns.solution import FINISH_PRICE, Solution
from lto.problems.totes.lsns.trials import NOTHING, price_stations, price_tasks, reassign
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort

# So many of the robots that finish first may take tasks too, though they give none.
EARLIEST_ROBOTS = 2

# CP-SAT needs whole numbers, so it counts in seconds of finish. So many make one unit of cost.
_SECONDS_PER_COST = round(1 / FINISH_PRICE)
_LONGEST_OVERTIME_S = 2**40


def repair(
    chain: Chain, solution: Solution, tasks: Ints, orders: Ints, effort: Effort
) -> Repair[Solution]:
    """Choose new robots for `tasks` and new stations for `orders`, working in `chain`.

    The gain is the cost that is saved, as a percentage of the makespan.
    """
    chain.journal.memory[:] = solution.memory
    earliest = np.argsort(solution.state.robot_finish_s, kind="stable")[:EARLIEST_ROBOTS]
    robots = np.union1d(solution.task_robot[tasks], earliest)

    repair_model = _RepairModel(chain, solution, tasks, robots, orders)
    outcome = solve(repair_model.model, effort, linearization_level=1)
    if not outcome.found:
        return Repair(solution=solution, gain=0, proven=False)

    new_robots = robots[repair_model.task_robots.read_columns(outcome.solver)]
    new_stations = repair_model.order_stations.read_columns(outcome.solver)
    # One after the other, so that either can be kept without the other.
    saved = reassign(chain, tasks, new_robots, NOTHING, NOTHING, solution.prices)
    saved += reassign(chain, NOTHING, NOTHING, orders, new_stations, solution.prices)
    return Repair(
        solution=Solution(solution.indexed, chain, previous=solution),
        gain=100 * saved / solution.makespan,
        proven=outcome.proven,
    )


class _Choices:
    """Variables that choose one column in each row of a table of `prices`, at a finite price.

    Attributes
    ----------
    is_chosen
        By row, and then by column.
    column_prices
        By column: the sum of its chosen prices, each rounded.
    """

    def __init__(self, model: CpModel, prices: Floats) -> None:
        self.is_chosen: list[list[IntVar]] = []
        for row in prices:
            self.is_chosen.append([model.new_bool_var("") for _ in row])

        is_possible = np.isfinite(prices)
        for row, options in enumerate(self.is_chosen):
            model.add_exactly_one(options)
            model.add_bool_and(~options[column] for column in np.flatnonzero(~is_possible[row]))

        whole_prices = ints(np.round(np.where(is_possible, prices, 0)))
        self.column_prices = [
            LinearExpr.weighted_sum(self.column(column), weights)
            for column, weights in enumerate(whole_prices.T.tolist())
        ]

    def column(self, column: int) -> list[IntVar]:
        """By row: whether it chooses this column."""
        return [options[column] for options in self.is_chosen]

    def read_columns(self, solver: CpSolver) -> Ints:
        """By row: the column that it chooses in the solver's solution."""
        return ints([list(map(solver.value, options)).index(1) for options in self.is_chosen])


class _RepairModel:
    """Chooses one of `robots` for each of `tasks`, and a station for each of `orders`."""

    def __init__(
        self, chain: Chain, solution: Solution, tasks: Ints, robots: Ints, orders: Ints
    ) -> None:
        self.model = CpModel()
        self._solution = solution

        finishes_s = np.zeros(len(robots), np.int64)
        added_s = np.zeros((len(tasks), len(robots)))
        price_tasks(chain, tasks, robots, finishes_s, added_s)
        added_cost = np.zeros((len(orders), solution.indexed.station_count))
        price_stations(chain, orders, solution.prices, added_cost)

        self.task_robots = _Choices(self.model, added_s)
        overtimes = [self.model.new_int_var(0, _LONGEST_OVERTIME_S, "") for _ in robots]
        for column, robot in enumerate(robots):
            self._count_overtime(column, finishes_s.item(column), overtimes[column])
            self._gain_at_most_one_task(column, solution.task_robot[tasks].tolist().count(robot))

        self.order_stations = _Choices(self.model, _SECONDS_PER_COST * added_cost)
        self._admit_one_order_to_each_station(orders)

        self.model.minimize(
            LinearExpr.sum(self.task_robots.column_prices)
            + _SECONDS_PER_COST * LinearExpr.sum(overtimes)
            + LinearExpr.sum(self.order_stations.column_prices)
        )

    def _count_overtime(self, column: int, finish_without_tasks_s: int, overtime: IntVar) -> None:
        """A robot's overtime is how far the tasks that it takes put it past the target."""
        past_target_s = finish_without_tasks_s - int(self._solution.prices.target_s)
        self.model.add(overtime >= past_target_s + self.task_robots.column_prices[column])

    def _gain_at_most_one_task(self, column: int, tasks_given_up: int) -> None:
        """The prices hold for one task at a time, so they grow less true with each."""
        tasks_taken = LinearExpr.sum(self.task_robots.column(column))
        self.model.add(tasks_taken <= tasks_given_up + 1)

    def _admit_one_order_to_each_station(self, orders: Ints) -> None:
        """These prices too hold for one order at a time."""
        present_stations = self._solution.state.order_station[orders]
        for station in range(self._solution.indexed.station_count):
            is_chosen = self.order_stations.column(station)
            newcomers = np.flatnonzero(present_stations != station)
            self.model.add_at_most_one(is_chosen[row] for row in newcomers)
