"""The workbook of a pod plan: what each station's picker does, in sequence."""

from collections import Counter
from collections.abc import Iterator

from lto.files.output.printed_sheets import Sheet
from lto.problems.pods.report.activity import Activity, terms_in_use
from lto.reporting.wording import Clock

_Cell = str | float | None

_VISIT_HEADER = ("Station", "Period", "Time", "Pod")
_PICK_HEADER = ("Order", "SKU", "Quantity", "Step")
_TERM_HEADINGS = {"release_period": "Released", "due_period": "Due", "priority": "Priority"}


def pick_lists(activity: Activity, clock: Clock) -> list[Sheet]:
    """A sheet for each station, with a row for each pick. A line sets off each visit."""
    term_fields = terms_in_use(activity.instance)
    term_header = [_TERM_HEADINGS[field] for field in term_fields]
    return [
        Sheet(
            name=station,
            header=(*_VISIT_HEADER, *_PICK_HEADER, *term_header),
            rows=list(_rows(activity, station, term_fields, clock)),
            group_by=len(_VISIT_HEADER),
        )
        for station in activity.instance.stations
    ]


def _rows(
    activity: Activity, station: str, term_fields: list[str], clock: Clock
) -> Iterator[tuple[_Cell, ...]]:
    visits = activity.visits[station]
    period_s = activity.instance.warehouse.period_s
    picks_in_all = Counter(line.order for visit in visits for line in visit.lines)
    picks_so_far = Counter[str]()

    for visit in visits:
        visit_cells = (station, visit.period, clock.time(visit.period * period_s), visit.pod)
        for order, sku, quantity in visit.lines:
            picks_so_far[order] += 1
            step = f"{picks_so_far[order]} of {picks_in_all[order]}"
            term_cells = [_term_cell(activity, order, field, clock) for field in term_fields]
            yield (*visit_cells, order, sku, quantity, step, *term_cells)


def _term_cell(activity: Activity, order: str, field: str, clock: Clock) -> _Cell:
    """One field of an order's terms, with periods as times."""
    instance = activity.instance
    value: float | None = getattr(instance.terms_of(order), field)
    if value is None or field == "priority":
        return value

    time = clock.time(value * instance.warehouse.period_s)
    is_late = field == "due_period" and order in activity.periods_late
    return f"{time} (late)" if is_late else time
