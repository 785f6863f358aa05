"""The whole problem as one CP-SAT model: the repair of everything, without prices."""

import math

from ortools.sat.python.cp_model import CpSolverSolutionCallback, LinearExpr

from lto.errors import InputError
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.repair import Subproblem
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.schedule import Schedule, Start
from lto.runtime.cp_sat import solve_whole
from lto.runtime.effort import REPAIR_WORK, Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

# Building a larger model would outlast a short time limit, and CP-SAT would prove nothing.
MOST_CHOICES = 20_000


def exact(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """An iteration is as much of CP-SAT's work as one repair may take."""
    _refuse_if_large(indexed)
    monitor, iterations = job.monitor, job.monitor.limits.iterations
    first = Solution.of(indexed, start())
    block = Block(tuple(range(len(indexed.stations))), 1, indexed.floor.periods)
    orders, pods = list(range(len(indexed.orders))), set(range(len(indexed.pods)))
    best = _Incumbent(Subproblem(first, block, orders, pods, exact=True), first, monitor)
    work = math.inf if iterations is None else iterations * REPAIR_WORK
    if not monitor.interrupted:
        with monitor.interruptible():
            effort = Effort(work, monitor.deadline, seed=int(job.rng.integers(2**31)))
            outcome = solve_whole(best.problem.model, effort, job.workers, best)
            # With priorities, this bound on the weighted units is one on the units too.
            if outcome.found:
                monitor.prove(round(outcome.solver.best_objective_bound))
            if outcome.proven:
                left = effort._replace(work=work - outcome.solver.deterministic_time)
                _break_ties(best, left, job.workers)
            else:
                monitor.exhaust(by_iterations=outcome.solver.deterministic_time >= work)
    return best.bookings.schedule()


class _Incumbent(CpSolverSolutionCallback):
    def __init__(self, problem: Subproblem, start: Solution, monitor: Monitor) -> None:
        super().__init__()
        self.problem, self.bookings, self._monitor = problem, start, monitor
        monitor.record(self.units, iterations=0)

    @property
    def units(self) -> int:
        return int(self.bookings.units.sum())

    def on_solution_callback(self) -> None:
        found = self.problem.read(self.value)
        if found.merit >= self.bookings.merit:
            self.bookings = found
            self._monitor.record(self.units, iterations=0)


def _break_ties(best: _Incumbent, effort: Effort, workers: int) -> None:
    """Among the optima: the least lateness, then the earliest finish, then the fewest visits."""
    problem, model = best.problem, best.problem.model
    periods = best.bookings.indexed.floor.periods
    finish = model.new_int_var(0, periods, "")
    for (*_, period), units in problem.units.items():
        model.add(units == 0).only_enforce_if(idle := model.new_bool_var(""))
        model.add(finish >= period).only_enforce_if(~idle)
    model.add(problem.merit >= best.bookings.merit)
    model.clear_hints()  # type: ignore[no-untyped-call]
    before_visits = (periods + 1) * problem.lateness + finish
    visits = LinearExpr.sum([*problem.visits.values()])
    model.minimize((len(problem.visits) + 1) * before_visits + visits)
    solve_whole(model, effort._replace(work=max(0.0, effort.work)), workers, best)


def _refuse_if_large(indexed: IndexedInstance) -> None:
    demand, stations = indexed.demand, len(indexed.stations)
    sources = demand.sku_bins[demand.line_sku + 1] - demand.sku_bins[demand.line_sku]
    pods, homes = len(set(demand.bin_pod)), 1
    if indexed.floor.flexible_storage:
        pods, homes = len(indexed.pods), len(indexed.locations.hosts)
    # Each leg and each pick stands in a constraint for every later period.
    per_slot = int(sources.sum()) + pods * (stations + 2 * homes - 1)
    choices = per_slot * stations * indexed.floor.periods * math.ceil(indexed.floor.periods / 30)
    if choices > MOST_CHOICES:
        raise InputError(
            f"method=exact is for tiny instances: this one's model has a size of {choices:,}, "
            f"and the limit is {MOST_CHOICES:,}"
        )
