"""A whole wave, decided piece by piece, with as many scenarios as the time limit allows."""

import time

import numpy as np

from lto.arrays import ints
from lto.problems.sorting import SolveKeys
from lto.problems.sorting.baselines.msa.decisions import OnlinePolicy
from lto.problems.sorting.baselines.msa.scenarios import DEFAULT_SCENARIOS
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

# A coarse clock may measure no time at all, and we divide by it.
_LEAST_S = 1e-9


def sort_online(indexed: IndexedInstance, job: Job[SolveKeys]) -> Allocation:
    """The planner of ``method=msa`` and ``method=msa-single``.

    It takes fewer scenarios if time would run out. Once it has, or after Ctrl-C, the rule decides.
    """
    policy = OnlinePolicy(indexed.setup, job.method, job.rng)
    budget = _ScenarioBudget(
        job.monitor,
        wanted=job.options.scenarios or DEFAULT_SCENARIOS,
        trial_s=_time_one_scenario(indexed),
    )

    piece_order = []
    for piece in range(indexed.piece_count):
        lookahead = indexed.piece_sku[piece : piece + job.options.lookahead]
        pieces_left = indexed.piece_count - piece
        scenarios = budget.scenarios_for(pieces_left)

        started = time.monotonic()
        decision = None
        with job.monitor.interruptible():
            decision = policy.choose(lookahead, scenarios)
        if decision is None:
            decision = policy.choose(lookahead, scenarios=0)
        piece_order.append(policy.commit(decision))
        budget.spend(scenarios, pieces_left, seconds=time.monotonic() - started)

    budget.report()
    return Allocation(piece_order=ints(piece_order), order_point=policy.order_point)


def _time_one_scenario(indexed: IndexedInstance) -> float:
    """The seconds for a trial decision. In a huge wave, the first piece could outlast the limit."""
    policy = OnlinePolicy(indexed.setup, "msa", np.random.default_rng(0))
    started = time.monotonic()
    policy.choose(indexed.piece_sku[:1], scenarios=1)
    return time.monotonic() - started


class _ScenarioBudget:
    """Shares the time that is left among the pieces that are left.

    A scenario takes time in proportion to its pieces, so *work* is scenarios times pieces.

    Parameters
    ----------
    wanted
        The scenarios for each piece, if time allows.
    trial_s
        The time of one scenario at the first piece, to go by until a real decision has been timed.
    """

    def __init__(self, monitor: Monitor, wanted: int, trial_s: float) -> None:
        self._monitor = monitor
        self._wanted = wanted
        self._trial_s = trial_s

        self._pieces_done = 0
        self._scenarios_done = 0
        self._work_done = 0
        self._spent_s = 0.0
        self._slowest_s = 0.0

    def scenarios_for(self, pieces_left: int) -> int:
        """How many scenarios the next piece gets: none if the run should end, else at least one."""
        if self._monitor.interrupted or self._monitor.out_of_time:
            return 0

        # What it would take to give one scenario to each piece that is left.
        seconds_per_work = self._spent_s / max(1, self._work_done)
        one_each_s = seconds_per_work * pieces_left * (pieces_left + 1) / 2
        # Without a measure of that yet, this piece may take half of the time.
        seconds_per_scenario = one_each_s or 2 * self._trial_s

        affordable = self._monitor.seconds_left / max(_LEAST_S, seconds_per_scenario)
        return max(1, int(min(self._wanted, affordable)))

    def spend(self, scenarios: int, pieces_left: int, seconds: float) -> None:
        """Note what one piece's decision took."""
        self._pieces_done += 1
        self._scenarios_done += scenarios
        self._work_done += scenarios * pieces_left
        self._spent_s += seconds
        self._slowest_s = max(self._slowest_s, seconds)

    def report(self) -> None:
        """Add the times to the plan's figures, and tell the user if scenarios were cut."""
        mean = round(self._scenarios_done / self._pieces_done, 1)
        figures = self._monitor.figures
        figures["mean_scenarios"] = mean
        figures["piece_ms"] = round(1000 * self._spent_s / self._pieces_done, 2)
        figures["slowest_piece_ms"] = round(1000 * self._slowest_s, 1)
        if mean < self._wanted:
            self._monitor.listener.note(f"There was time for only {mean:g} scenarios a piece.")
