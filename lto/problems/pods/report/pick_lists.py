"""What each station's picker does, in order."""

from collections import Counter
from collections.abc import Iterator

from lto.files.output.printed_sheets import Sheet
from lto.problems.pods.report.activity import Activity
from lto.problems.pods.report.shift import terms_in_use
from lto.reporting.wording import Clock

Cell = str | float | None

_VISIT = ("Station", "Period", "Time", "Pod")
_PICK = ("Order", "SKU", "Quantity", "Step")
_TERMS = {"release_period": "Released", "due_period": "Due", "priority": "Priority"}


def pick_lists(activity: Activity, clock: Clock) -> list[Sheet]:
    lists = _Lists(activity, clock)
    return [
        Sheet(station, lists.header, list(lists.rows(station)), group_by=len(_VISIT))
        for station in activity.visits
    ]


class _Lists:
    def __init__(self, activity: Activity, clock: Clock) -> None:
        self._activity, self._clock = activity, clock
        self._fields = terms_in_use(activity.instance)
        self.header = (*_VISIT, *_PICK, *(_TERMS[field] for field in self._fields))

    def rows(self, station: str) -> Iterator[tuple[Cell, ...]]:
        visits = self._activity.visits[station]
        steps = Counter(line.order for visit in visits for line in visit.lines)
        done = Counter[str]()
        for visit in visits:
            where = station, visit.period, self._time(visit.period), visit.pod
            for line in visit.lines:
                done[line.order] += 1
                step = f"{done[line.order]} of {steps[line.order]}"
                yield *where, *line, step, *(self._term(line.order, f) for f in self._fields)

    def _term(self, order: str, field: str) -> Cell:
        value: float | None = getattr(self._activity.instance.terms_of(order), field)
        if value is None or field == "priority":
            return value
        is_late = field == "due_period" and order in self._activity.late
        return self._time(value) + (" (late)" if is_late else "")

    def _time(self, period: float) -> str:
        return self._clock.time(period * self._activity.instance.warehouse.period_s)
