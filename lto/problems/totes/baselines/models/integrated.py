"""The integrated model of the paper's section 3.3: the conveyor, the robots, and their links."""

from collections.abc import Collection

from ortools.sat.python.cp_model import CpModel, LinearExpr

from lto.problems.totes.baselines.models.conveyor import ConveyorModel
from lto.problems.totes.baselines.models.robots import RobotModel
from lto.problems.totes.indexed import IndexedInstance, stop_of
from lto.problems.totes.plan import FETCH, LOAD, STORE, UNLOAD
from lto.problems.totes.schedule import Schedule, robot_finishes_s, stop_starts_s
from lto.runtime.cp_sat import Value, hinted

SOLVER_PARAMETERS = {"linearization_level": 0, "cp_model_probing_level": 0}


class IntegratedModel:
    """The whole problem as a CP-SAT `model`, in which routes and stations can be kept as they are.

    Parameters
    ----------
    indexed
        The instance.
    present
        The schedule that gives the hints, and the decisions that are kept. No solution is worse.
    free_robots
        The robots that share out their stops afresh. The others keep their routes.
    free_stations
        Whether orders may change stations.
    totes_may_wait
        Whether totes may wait at stations. Unless orders share totes, the inlet serves as well.
    """

    def __init__(
        self,
        indexed: IndexedInstance,
        present: Schedule,
        *,
        free_robots: Collection[int],
        free_stations: bool,
        totes_may_wait: bool = False,
    ) -> None:
        self.model = CpModel()
        self._indexed = indexed

        horizon_s = max(robot_finishes_s(indexed, present))
        present_starts_s = stop_starts_s(indexed, present)
        self._starts = [hinted(self.model, 0, horizon_s, start_s) for start_s in present_starts_s]
        self._makespan = hinted(self.model, 0, horizon_s, horizon_s)

        self._conveyor = ConveyorModel(
            self.model,
            indexed,
            present,
            horizon_s=horizon_s,
            free_stations=free_stations,
            totes_may_wait=totes_may_wait,
        )
        self._robots = RobotModel(
            self.model, indexed, present, starts=self._starts, free_robots=sorted(free_robots)
        )
        for tote in range(indexed.tote_count):
            self._deliver_after_pickup(tote)
            self._enter_after_unloading(tote)
            self._load_after_the_ride(tote)
            self._store_within_makespan(tote)
            self._fetch_after_nearest_robot_arrives(tote)

    def add_lower_bound(self, bound: float | None) -> None:
        """Tell CP-SAT of a makespan that nothing can beat, so that it stops on reaching it."""
        self.model.add(self._makespan >= int(bound or 0))

    def minimize_makespan(self) -> None:
        """Set the paper's objective, (3-64)."""
        self.model.minimize(self._makespan)

    def minimize_makespan_and_returns(self) -> None:
        """Set an objective of ours, which weighs the mean start of the stores like the makespan."""
        tote_count = self._indexed.tote_count
        stores = [self._starts[stop_of(tote, STORE)] for tote in range(tote_count)]
        self.model.minimize(tote_count * self._makespan + LinearExpr.sum(stores))

    def read_schedule(self, value: Value) -> Schedule:
        """The schedule of the solution whose variables `value` reads."""
        return Schedule(
            routes=self._robots.read_routes(value),
            order_station=self._conveyor.read_stations(value),
            entry_s=[value(entry) for entry in self._conveyor.entries],
            pick_start_s=self._conveyor.read_picks(value),
        )

    def _deliver_after_pickup(self, tote: int) -> None:
        """(3-50): a tote is put down no sooner than it can be picked up and driven there."""
        for picking_up, delivering in ((FETCH, UNLOAD), (LOAD, STORE)):
            pickup = stop_of(tote, picking_up)
            delivery = stop_of(tote, delivering)
            gap_s = self._indexed.least_gap_s(pickup, delivery)
            self.model.add(self._starts[delivery] >= self._starts[pickup] + gap_s)

    def _enter_after_unloading(self, tote: int) -> None:
        """(3-69): a tote enters the conveyor once it is on the inlet, or later."""
        self.model.add(self._conveyor.entries[tote] >= self._end_of(stop_of(tote, UNLOAD)))

    def _load_after_the_ride(self, tote: int) -> None:
        """(3-68): a tote is loaded once it has reached the outlet, or later."""
        self.model.add(self._starts[stop_of(tote, LOAD)] >= self._conveyor.outlet_arrivals[tote])

    def _store_within_makespan(self, tote: int) -> None:
        """(3-65): the makespan is no earlier than any tote is back on its shelf."""
        self.model.add(self._makespan >= self._end_of(stop_of(tote, STORE)))

    def _fetch_after_nearest_robot_arrives(self, tote: int) -> None:
        """Ours. The robots' rules imply it, but this holds before a robot is chosen."""
        nearest_s = self._indexed.driving_s[tote, self._indexed.robot_places].min()
        self.model.add(self._starts[stop_of(tote, FETCH)] >= int(nearest_s))

    def _end_of(self, stop: int) -> LinearExpr:
        return self._starts[stop] + self._indexed.stop_s[stop]
