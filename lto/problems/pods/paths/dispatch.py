"""Period by period, each station gets its due visits, as far as picker and streets allow.

A visit is *due* from its planned period until it is made. A pod *hops* if it goes from one station
straight to another. It then keeps its robot, and waits in the queue until that visit is made.
"""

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

# A pod waits at a station for fewer periods than this, or for as many as it was planned to.
WAIT_LIMIT = 6
# Once the network has refused so many of its visits, a station tries no more in that period.
FAILURES_PER_PERIOD = 2


class Visit(NamedTuple):
    """A planned visit: the moves to the station and from it, and the picker's time for it."""

    inbound: Move
    outbound: Move
    work_s: float

    @property
    def pod(self) -> str:
        """The pod that visits."""
        return self.outbound.pod

    @property
    def station(self) -> str:
        """The station that it visits."""
        return self.outbound.origin

    @property
    def planned_period(self) -> int:
        """The period in which the plan has it leave the station."""
        return self.outbound.period


class Dispatch:
    """Makes a plan's visits, each as soon after its planned period as it can be.

    Attributes
    ----------
    periods
        The period in which each visit is made, by the planned move that ends it.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.periods: dict[Move, int] = {}
        self._instance = instance
        self._warehouse = instance.warehouse
        self._streets = Streets(instance.warehouse)
        self._nearest = cache(self._streets.nearest)

        capacity = instance.warehouse.intersection_capacity
        whole_pods = math.inf if capacity is None else math.floor(capacity + TOLERANCE)
        self._network = Network(self._streets, whole_pods)
        self._drives: dict[Move, Drive] = {}

        # By period: the visits that are not due yet. By pod: those not made yet, in turn.
        self._upcoming: dict[int, list[Visit]] = defaultdict(list)
        self._visits_left: dict[str, deque[Visit]] = defaultdict(deque)
        for visit in _visits_of(instance, plan):
            self._upcoming[visit.planned_period].append(visit)
            self._visits_left[visit.pod].append(visit)

        # By pod: the period in which its last drive ends, and if that is a hop, at which station.
        self._arrival: dict[str, int] = {}
        self._hopping_to: dict[str, str] = {}

    def run(self) -> None:
        """Go on until every visit is made, or until even empty streets take none of the rest."""
        due: list[Visit] = []
        for period in count(1):
            due += self._upcoming.pop(period, ())
            self._hold_robots_for_hops(period)
            self._make_visits(due, period)
            self._hold_queue_places_for_hops(period)

            due = [visit for visit in due if visit.outbound not in self.periods]
            if self._upcoming:
                continue
            if not due or period >= self._last_period_to_try(due):
                return

    def ways(self) -> dict[Move, Way]:
        """The way of each planned move that was driven."""
        return {move: self._network.ways[drive] for move, drive in self._drives.items()}

    def _hold_robots_for_hops(self, period: int) -> None:
        for _ in self._hopping_to:
            self._network.hold(self._robots(period, period))

    def _hold_queue_places_for_hops(self, period: int) -> None:
        for pod, station in self._hopping_to.items():
            if self._arrival[pod] <= period:
                self._network.hold(self._queue_places(station, period, period))

    def _make_visits(self, due: list[Visit], period: int) -> None:
        """Make as many as fit into the period, those that have been due longest first."""
        worked_s: dict[str, float] = defaultdict(float)
        failures: Counter[str] = Counter()
        for visit in due:
            station = visit.station
            has_time = worked_s[station] + visit.work_s <= self._warehouse.period_s + TOLERANCE
            keeps_trying = failures[station] < FAILURES_PER_PERIOD
            if not (has_time and keeps_trying and self._pod_is_ready(visit, period)):
                continue
            if self._try_visit(visit, period):
                worked_s[station] += visit.work_s
            else:
                failures[station] += 1

    def _pod_is_ready(self, visit: Visit, period: int) -> bool:
        """Whether this is the pod's next visit, and it can be at the station by then."""
        pod = visit.pod
        if self._visits_left[pod][0] is not visit:
            return False
        drive_periods = 0 if pod in self._hopping_to else self._duration(visit.inbound)
        return self._arrival.get(pod, 0) + drive_periods <= period

    def _try_visit(self, visit: Visit, period: int) -> bool:
        """Make a visit if the network admits its drives. Returns whether it did."""
        pod = visit.pod
        outbound = visit.outbound
        arrival = period + self._duration(outbound)
        hops_on = outbound.target in self._instance.stations

        # How long a hop will take its robot isn't known yet, so that is held period by period.
        robots = [] if hops_on else self._robots(period + 1, arrival)
        drives = {outbound: self._drive(outbound, departures={period: robots})}
        if pod not in self._hopping_to:
            drives[visit.inbound] = self._drive(visit.inbound, self._departures(visit, period))
        if not self._network.admit(list(drives.values())):
            return False

        self._drives |= drives
        self.periods[outbound] = period
        self._arrival[pod] = arrival
        self._visits_left[pod].popleft()
        self._hopping_to.pop(pod, None)
        if hops_on:
            self._hopping_to[pod] = outbound.target
        return True

    def _departures(self, visit: Visit, period: int) -> dict[int, list[Pool]]:
        """When a pod may leave storage for a visit in `period`, and the pools that it then needs.

        The best is as far ahead of the visit as planned. After that, the later is the better.
        """
        duration = self._duration(visit.inbound)
        planned_lead = visit.planned_period - visit.inbound.period
        back_in_storage = self._arrival.get(visit.pod, -1)

        departures = {}
        for lead in (planned_lead, *range(duration, duration + WAIT_LIMIT)):
            leaves = period - lead
            if leaves >= max(0, back_in_storage):
                # In the period of its return, the pod still has the robot of its last trip.
                robots = self._robots(max(leaves, back_in_storage + 1), period)
                queue_places = self._queue_places(visit.station, leaves + duration, period - 1)
                departures[leaves] = robots + queue_places
        return departures

    def _last_period_to_try(self, due: list[Visit]) -> int:
        """By then, every drive is long over, and any pod could have come since."""
        quiet_from = max([due[-1].planned_period, *self._arrival.values()])
        slot_periods = math.ceil(self._warehouse.traffic_slot_s / self._warehouse.period_s)
        longest_drive = max(self._duration(visit.inbound) for visit in due)
        return quiet_from + slot_periods + WAIT_LIMIT + longest_drive

    def _drive(self, move: Move, departures: dict[int, list[Pool]]) -> Drive:
        origin, target = move.ends(self._instance)
        return Drive(self._nearest(origin), self._nearest(target), departures)

    def _duration(self, move: Move) -> int:
        return int(self._streets.travel_periods(move.metres(self._instance)))

    def _robots(self, first: int, last: int) -> list[Pool]:
        return _pools(None, first, last, size=self._warehouse.robots)

    def _queue_places(self, station: str, first: int, last: int) -> list[Pool]:
        return _pools(station, first, last, size=self._instance.stations[station].queue_places)


def _pools(station: str | None, first: int, last: int, size: int | None) -> list[Pool]:
    """One for each period from `first` through `last`, or none if there is no limit."""
    if size is None:
        return []
    return [Pool(station, period, size) for period in range(first, last + 1)]


def _visits_of(instance: Instance, plan: Plan) -> Iterator[Visit]:
    """A plan's visits, pod by pod and in time order."""
    warehouse = instance.warehouse
    units: Counter[tuple[str, int]] = Counter()
    for pick in plan.picks:
        units[pick.pod, pick.period] += pick.quantity

    moves = sorted(plan.moves, key=lambda move: (move.pod, move.period))
    for inbound, outbound in pairwise(moves):
        if outbound.origin in instance.stations:
            work_s = warehouse.pod_s + warehouse.pick_s * units[outbound.pod, outbound.period]
            yield Visit(inbound=inbound, outbound=outbound, work_s=work_s)
