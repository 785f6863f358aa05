"""The integrated model of section 3.3. Any of its decisions can be kept as they are."""

from collections.abc import Collection

from ortools.sat.python.cp_model import CpModel

from lto.problems.totes.indexed import FETCH, LOAD, STORE, UNLOAD, IndexedInstance, Schedule
from lto.problems.totes.models.conveyor import Conveyor
from lto.problems.totes.models.routing import Routing, between_s
from lto.runtime.cp_sat import Value, hinted


class Integrated:
    """Every hint is the present schedule, which no solution is worse than.

    Parameters
    ----------
    robots
        Those that share out their stops afresh. The others keep their routes.
    restation
        Whether orders may change stations.
    waits
        Whether totes may wait at stations. Unless orders share totes, the inlet serves as well.
    """

    def __init__(
        self,
        indexed: IndexedInstance,
        present: Schedule,
        robots: Collection[int],
        restation: bool,
        waits: bool = False,
    ) -> None:
        self.model, self._indexed, self._present = CpModel(), indexed, present
        model, latest = self.model, max(indexed.finishes(present))
        self.starts = [hinted(model, 0, latest, start) for start in indexed.starts(present)]
        self.makespan = hinted(model, 0, latest, latest)
        self._conveyor = Conveyor(model, indexed, present, latest, restation, waits)
        self._routing = Routing(model, indexed, present, self.starts, sorted(robots))
        for tote in range(len(indexed.totes)):
            self._link(tote)

    def read(self, value: Value) -> Schedule:
        return Schedule(self._routing.read(value), *self._conveyor.read(value))

    def _link(self, tote: int) -> None:
        """(3-50), (3-65), (3-68) and (3-69)."""
        indexed, model, starts = self._indexed, self.model, self.starts
        fetch, unload, load, store = (4 * tote + it for it in (FETCH, UNLOAD, LOAD, STORE))
        for one, other in ((fetch, unload), (load, store)):
            model.add(starts[other] >= starts[one] + between_s(indexed, one, other))
        model.add(self._conveyor.entries[tote] >= starts[unload] + indexed.stop_s[unload])
        model.add(starts[load] >= self._conveyor.ready[tote])
        model.add(self.makespan >= starts[store] + indexed.stop_s[store])
        nearest_s = indexed.floor.driving_s[tote, indexed.floor.starts].min()
        model.add(starts[fetch] >= int(nearest_s))
