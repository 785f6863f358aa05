"""Period by period, each station gets its due visits, as far as picker and streets allow."""

import math
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from functools import cache
from itertools import count, pairwise
from typing import NamedTuple

from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import TOLERANCE, Instance
from lto.problems.pods.paths.network import Drive, Network, Pool, Way
from lto.problems.pods.plan import Move, Plan

# A pod may come so many periods early, or as early as it was planned to.
LONGEST_WAIT = 6
FAILURES_PER_PERIOD = 2


class Visit(NamedTuple):
    inbound: Move
    outbound: Move
    work_s: float


class Dispatch:
    """
    Attributes
    ----------
    periods
        The period in which each visit is made, by the planned move that ends it.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self._instance, self._house = instance, instance.warehouse
        self._streets = Streets(self._house)
        self._nearest, capacity = cache(self._streets.nearest), self._house.intersection_capacity
        whole_pods = math.inf if capacity is None else math.floor(capacity + TOLERANCE)
        self._network = Network(self._streets, whole_pods)
        self._planned: dict[int, list[Visit]] = defaultdict(list)
        self._turns: dict[str, deque[Visit]] = defaultdict(deque)  # By pod.
        for visit in _visits(instance, plan):
            self._planned[visit.outbound.period].append(visit)
            self._turns[visit.outbound.pod].append(visit)
        self._arrives: dict[str, int] = {}  # By pod: when its last drive ends.
        self._hopping: dict[str, str] = {}  # By pod: the station that it goes to from another.
        self._drives: dict[Move, Drive] = {}
        self.periods: dict[Move, int] = {}

    def run(self) -> None:
        """Ends when every visit is made, or when even empty streets take none of the rest."""
        due: list[Visit] = []
        for period in count(1):
            due += self._planned.pop(period, ())
            for _ in self._hopping:
                self._network.hold(self._robots(period, period))
            self._serve(due, period)
            for pod, station in self._hopping.items():
                self._network.hold(self._queue(station, max(period, self._arrives[pod]), period))
            due = [visit for visit in due if visit.outbound not in self.periods]
            if not self._planned and not (due and period < self._last_hope(due)):
                return

    def ways(self) -> dict[Move, Way]:
        """By planned move."""
        return {move: self._network.ways[drive] for move, drive in self._drives.items()}

    def _serve(self, due: list[Visit], period: int) -> None:
        worked_s: dict[str, float] = defaultdict(float)
        failures: Counter[str] = Counter()
        for visit in due:
            station = visit.outbound.origin
            has_time = worked_s[station] + visit.work_s <= self._house.period_s + TOLERANCE
            if has_time and failures[station] < FAILURES_PER_PERIOD and self._can_be(visit, period):
                if self._make(visit, period):
                    worked_s[station] += visit.work_s
                else:
                    failures[station] += 1

    def _can_be(self, visit: Visit, period: int) -> bool:
        pod = visit.outbound.pod
        driving = 0 if pod in self._hopping else self._duration(visit.inbound)
        return self._turns[pod][0] is visit and self._arrives.get(pod, 0) + driving <= period

    def _make(self, visit: Visit, period: int) -> bool:
        inbound, outbound, _ = visit
        pod, arrival = outbound.pod, period + self._duration(outbound)
        hops = outbound.target in self._instance.stations
        needs = [] if hops else self._robots(period + 1, arrival)
        drives = {outbound: self._drive(outbound, {period: needs})}
        if pod not in self._hopping:
            drives[inbound] = self._drive(inbound, dict(self._departures(visit, period)))
        if not self._network.admit([*drives.values()]):
            return False
        self._drives |= drives
        self.periods[outbound], self._arrives[pod] = period, arrival
        self._turns[pod].popleft()
        self._hopping.pop(pod, None)
        if hops:
            self._hopping[pod] = outbound.target
        return True

    def _departures(self, visit: Visit, period: int) -> Iterator[tuple[int, list[Pool]]]:
        """As far ahead of the visit as planned, or else as late as will do."""
        inbound, outbound, _ = visit
        duration, back = self._duration(inbound), self._arrives.get(inbound.pod, -1)
        for lead in (outbound.period - inbound.period, *range(duration, duration + LONGEST_WAIT)):
            if (leaves := period - lead) >= max(0, back):
                robots = self._robots(max(leaves, back + 1), period)
                yield leaves, robots + self._queue(inbound.target, leaves + duration, period - 1)

    def _drive(self, move: Move, departures: dict[int, list[Pool]]) -> Drive:
        origin, target = map(self._nearest, move.ends(self._instance))
        return Drive(origin, target, departures)

    def _robots(self, first: int, last: int) -> list[Pool]:
        return _pools(None, first, last, self._house.robots)

    def _queue(self, station: str, first: int, last: int) -> list[Pool]:
        return _pools(station, first, last, self._instance.stations[station].queue_places)

    def _duration(self, move: Move) -> int:
        return int(self._streets.travel_periods(move.metres(self._instance)))

    def _last_hope(self, due: list[Visit]) -> int:
        """By then, every drive is long over, and any pod could have come since."""
        quiet_from = max([due[-1].outbound.period, *self._arrives.values()])
        clearing = math.ceil(self._house.traffic_slot_s / self._house.period_s) + LONGEST_WAIT
        return quiet_from + clearing + max(self._duration(visit.inbound) for visit in due)


def _pools(station: str | None, first: int, last: int, size: int | None) -> list[Pool]:
    return [] if size is None else [Pool(station, t, size) for t in range(first, last + 1)]


def _visits(instance: Instance, plan: Plan) -> Iterator[Visit]:
    units: Counter[tuple[str, int]] = Counter()
    for pick in plan.picks:
        units[pick.pod, pick.period] += pick.quantity
    house = instance.warehouse
    for inbound, outbound in pairwise(sorted(plan.moves, key=lambda m: (m.pod, m.period))):
        if outbound.origin in instance.stations:
            work_s = house.pod_s + house.pick_s * units[outbound.pod, outbound.period]
            yield Visit(inbound, outbound, work_s)
