"""A whole wave, decided piece by piece on what the lookahead shows."""

import time

import numpy as np

from lto.arrays import ints
from lto.problems.sorting import SolveKeys
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.online.decisions import Decisions
from lto.problems.sorting.online.scenarios import SCENARIOS
from lto.runtime.job import Job


def sort_online(indexed: IndexedInstance, job: Job[SolveKeys]) -> Allocation:
    """It takes fewer scenarios if time would run out, and after that or Ctrl-C follows the rule."""
    decisions, pace, owners = Decisions(indexed.floor, job.method, job.rng), _Pace(indexed, job), []
    for piece in range(count := len(indexed.sequence)):
        in_sight = indexed.sequence[piece : piece + job.options.lookahead]
        scenarios, started, choice = pace.scenarios(count - piece), time.monotonic(), None
        with job.monitor.interruptible():
            choice = decisions.choose(in_sight, scenarios)
        owners.append(decisions.commit(*(choice or decisions.choose(in_sight, scenarios=0))))
        pace.note(scenarios, count - piece, time.monotonic() - started)
    pace.report()
    return Allocation(ints(owners), decisions.points)


class _Pace:
    """A scenario takes time in proportion to the pieces that are left."""

    def __init__(self, indexed: IndexedInstance, job: Job[SolveKeys]) -> None:
        self._monitor, self._wanted = job.monitor, job.options.scenarios or SCENARIOS
        self._pieces = self._scenarios = self._work = 0
        self._spent_s = self._slowest_s = 0.0
        # In a huge wave, the first piece alone could outlast the limit.
        trial, started = Decisions(indexed.floor, "msa", np.random.default_rng(0)), time.monotonic()
        trial.choose(indexed.sequence[:1], scenarios=1)
        self._trial_s = time.monotonic() - started

    def scenarios(self, left: int) -> int:
        if self._monitor.interrupted or self._monitor.out_of_time:
            return 0
        one_each_s = self._spent_s / max(1, self._work) * left * (left + 1) / 2
        affordable = self._monitor.seconds_left / max(1e-9, one_each_s or 2 * self._trial_s)
        return max(1, int(min(self._wanted, affordable)))

    def note(self, scenarios: int, left: int, seconds: float) -> None:
        self._pieces += 1
        self._scenarios += scenarios
        self._work += scenarios * left
        self._spent_s += seconds
        self._slowest_s = max(self._slowest_s, seconds)

    def report(self) -> None:
        figures = self._monitor.figures
        figures["mean_scenarios"] = mean = round(self._scenarios / self._pieces, 1)
        figures["piece_ms"] = round(1000 * self._spent_s / self._pieces, 2)
        figures["slowest_piece_ms"] = round(1000 * self._slowest_s, 1)
        if mean < self._wanted:
            self._monitor.listener.note(f"There was time for only {mean:g} scenarios a piece.")
