"""The legs among which a repair chooses: the arcs of the time-space network of section 3.2.

A repair gets only those that could serve its block. An *exit* leaves one of the block's stations,
for storage or for another of them, and so makes a visit. A *fetch* brings a pod from storage in
time for an exit. The paper's idle arcs are left out: a pod that drives no leg stays where it is.
"""

from collections.abc import Collection, Iterator
from itertools import chain

from lto.problems.pods.indexed.schedule import AT_HOME, Leg, host_of
from lto.problems.pods.lsns.freeing import Freed

# A pod may come early to dodge traffic. So many fetches arrive before its first possible visit,
EARLY_ARRIVALS = 2
# and none by more than so many periods.
LONGEST_WAIT = 10


class CandidateLegs:
    """Lists the legs that some pods could drive, where each trip begins and ends at home.

    Parameters
    ----------
    freed
        The block, its present legs, and the fixed solution that new legs must fit around.
    pods
        The pods that could supply a pick.
    exact
        Whether a visit may pick nothing.
    """

    def __init__(self, freed: Freed, pods: Collection[int], exact: bool) -> None:
        self._block = freed.block
        self._current = freed.legs
        self._fixed = freed.fixed
        self._indexed = freed.fixed.indexed
        self._warehouse = self._indexed.warehouse
        self._pods = pods
        self._least_work = self._warehouse.visit_work + (0 if exact else self._warehouse.pick_work)
        self._allowed: dict[tuple[int, int, int, int], bool] = {}

    def by_pod(self) -> dict[int, list[Leg]]:
        """Each pod's candidates, sorted. They include the legs that it drives at present."""
        return {pod: self._legs_of(pod) for pod in self._pods}

    def _origins(self, pod: int) -> Collection[int]:
        """The places in storage at which a pod's trip may begin."""
        return (AT_HOME,)

    def _targets(self, pod: int, station: int) -> Collection[int]:
        """The places in storage to which a pod may go from a station."""
        return (AT_HOME,)

    def _legs_of(self, pod: int) -> list[Leg]:
        legs = {leg for leg in self._current if leg.pod == pod}
        busy = set(chain.from_iterable(self._fixed.absences(pod)))
        for station in self._block.stations:
            exits = [leg for leg in self._exits(pod, station, busy) if self._streets_allow(leg)]
            if not exits:
                continue
            legs.update(exits)
            for origin in self._origins(pod):
                legs.update(self._fetches(origin, exits[0], exits[-1], busy))
        return sorted(legs)

    def _exits(self, pod: int, station: int, busy: set[int]) -> Iterator[Leg]:
        """A pod's legs from a station, earliest first. In `busy` periods, it is on a fixed trip."""
        targets = self._targets(pod, station)
        current_periods = [
            leg.period for leg in self._current if leg.pod == pod and leg.origin == station
        ]
        keeps_its_periods = bool(current_periods) and not self._block.retimes

        for period in self._block.periods:
            if keeps_its_periods and period not in current_periods:
                continue
            if period in busy or self._fixed.spare_work(station, period) < self._least_work:
                continue
            for target in chain(targets, self._next_stations(station, period)):
                yield Leg(pod=pod, period=period, origin=station, target=target)

    def _next_stations(self, station: int, period: int) -> list[int]:
        """The block's other stations that a pod reaches in time, if it leaves in this period."""
        if not self._warehouse.multi_stop:
            return []
        return [
            other
            for other in self._block.stations
            if other != station
            and period + self._warehouse.hop_travel[station, other] <= self._block.last
        ]

    def _fetches(
        self, origin: int, first_exit: Leg, last_exit: Leg, busy: set[int]
    ) -> Iterator[Leg]:
        """Legs that arrive from the first exit through the last, and the latest few before."""
        pod = first_exit.pod
        station = first_exit.origin
        duration = self._warehouse.home_travel.item(host_of(pod, origin), station)
        on_time = first_exit.period - duration
        earliest = max(0, on_time - LONGEST_WAIT)
        latest = last_exit.period - duration

        early_arrivals = 0
        for period in reversed(range(earliest, latest + 1)):
            is_early = period < on_time
            if is_early and (early_arrivals == EARLY_ARRIVALS or period in busy):
                return
            leg = Leg(pod=pod, period=period, origin=origin, target=station)
            if period not in busy and self._streets_allow(leg):
                early_arrivals += is_early
                yield leg

    def _streets_allow(self, leg: Leg) -> bool:
        """Whether the fixed traffic leaves room for a leg. Neighbouring pods share the answer."""
        drive = (self._warehouse.pod_intersection[leg.pod], leg.period, leg.origin, leg.target)
        if drive not in self._allowed:
            self._allowed[drive] = self._fixed.streets_allow(leg)
        return self._allowed[drive]
