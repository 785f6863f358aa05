"""``exact``, and the decomposition MP-MD of section 4."""

from functools import partial
from itertools import cycle

from ortools.sat.python.cp_model import LinearExpr

from lto.errors import InputError
from lto.problems.totes.annealer.loading import first_chain, schedule_of
from lto.problems.totes.indexed import STORE, IndexedInstance, Schedule
from lto.problems.totes.models.integrated import Integrated
from lto.runtime.cp_sat import Value, solve_in_full
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.whole_model import solve_within_limits

# Building a larger model would outlast a short time limit.
MOST_TOTES, MOST_STOPS, FEWEST_STOPS = 40, 160, 24
MOST_VISITS_THAT_WAIT = 400
SUBPROBLEM_WORK = 0.2  # CP-SAT's deterministic seconds, which double while nothing improves.
_PARAMETERS = {"linearization_level": 0, "cp_model_probing_level": 0}


def solve_whole(indexed: IndexedInstance, job: Job) -> Schedule:
    totes, waits = len(indexed.totes), max(map(len, indexed.orders_of)) > 1
    too_many_visits = waits and totes * len(indexed.stations) > MOST_VISITS_THAT_WAIT
    if totes > MOST_TOTES or too_many_visits or len(indexed.orders) > 10 * MOST_TOTES:
        raise InputError(
            f"method=exact is for up to {MOST_TOTES} totes and {10 * MOST_TOTES} orders, and where "
            f"orders share totes, for up to {MOST_VISITS_THAT_WAIT} pairs of a tote and a station"
        )
    best = _Incumbent(indexed, job)
    whole = Integrated(indexed, best.schedule, range(len(indexed.robots)), True, waits)
    whole.model.add(whole.makespan >= int(job.monitor.bound or 0))
    whole.model.minimize(whole.makespan)
    outcome = solve_within_limits(whole.model, job, partial(best.hear, whole), 1, **_PARAMETERS)
    if outcome and outcome.found:
        job.monitor.prove(round(outcome.solver.best_objective_bound))
    return best.schedule


def solve_by_rotation(indexed: IndexedInstance, job: Job) -> Schedule:
    """An iteration is one subproblem. It ends once all three are solved and none improves."""
    best, monitor = _Incumbent(indexed, job), job.monitor
    stops, work, fruitless, settled = 2.0 * FEWEST_STOPS, SUBPROBLEM_WORK, 0, 0
    with monitor.interruptible():
        for block in cycle(("routes", "sequence", "stations")):
            if monitor.stopped_by or settled == 3 or best.rank[0] == monitor.bound:
                break
            robots = _some_robots(indexed, best.schedule, stops, job) if block == "routes" else []
            before, proven = best.rank, _improve(indexed, job, best, robots, block, work)
            is_whole = block != "routes" or len(robots) == len(indexed.robots)
            settled = settled + 1 if proven and is_whole and best.rank == before else 0
            fruitless = fruitless + 1 if best.rank == before else 0
            work = SUBPROBLEM_WORK * 2 ** min(20, fruitless // 6)
            if block == "routes":
                stops = min(MOST_STOPS, max(FEWEST_STOPS, stops * (1.3 if proven else 0.9)))
            monitor.record(best.rank[0])
    return best.schedule


def _improve(
    indexed: IndexedInstance,
    job: Job,
    best: "_Incumbent",
    robots: list[int],
    block: str,
    work: float,
) -> bool:
    """Returns whether the subproblem was solved. With a part of the robots, ties matter."""
    part = Integrated(indexed, best.schedule, robots, restation=block == "stations")
    part.model.add(part.makespan >= int(job.monitor.bound or 0))
    if 4 * len(indexed.totes) <= 2 * FEWEST_STOPS:
        part.model.minimize(part.makespan)
    else:
        returns = LinearExpr.sum(part.starts[STORE::4])
        part.model.minimize(len(indexed.totes) * part.makespan + returns)
    effort = Effort(work, job.monitor.deadline, seed=int(job.rng.integers(2**31)))
    return solve_in_full(
        part.model, effort, job.workers, partial(best.hear, part), **_PARAMETERS
    ).proven


def _some_robots(indexed: IndexedInstance, schedule: Schedule, stops: float, job: Job) -> list[int]:
    """The last to finish, and others at random, with about so many stops in all."""
    finishes, chosen, count = indexed.finishes(schedule), list[int](), 0
    others = job.rng.permutation(len(finishes)).tolist()
    for robot in dict.fromkeys([max(others, key=finishes.__getitem__), *others]):
        if count + len(schedule.routes[robot]) <= (stops if len(chosen) > 1 else MOST_STOPS):
            chosen.append(robot)
            count += len(schedule.routes[robot])
    return chosen


class _Incumbent:
    """The lowest makespan, and then the earliest returns."""

    def __init__(self, indexed: IndexedInstance, job: Job) -> None:
        chain = first_chain(indexed, job, job.start)
        self._indexed = indexed
        self._monitor = job.monitor
        self.schedule = schedule_of(indexed, chain, chain.best)
        self.rank = self._rank(self.schedule)

    def hear(self, model: Integrated, value: Value) -> None:
        schedule = model.read(value)
        if (rank := self._rank(schedule)) < self.rank:
            self.schedule, self.rank = schedule, rank
            self._monitor.record(rank[0], iterations=0)

    def _rank(self, schedule: Schedule) -> tuple[int, int]:
        return max(self._indexed.finishes(schedule)), sum(self._indexed.starts(schedule)[STORE::4])
