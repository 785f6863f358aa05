"""The workbook of a picking plan: what each picker picks, and what each robot carries."""

from collections import defaultdict

from lto.files.output.printed_sheets import Sheet
from lto.problems.pickers.plan import Plan
from lto.problems.pickers.ticks import in_seconds
from lto.problems.pickers.timing import Timetable
from lto.reporting.sheets import grouped_sheet
from lto.reporting.wording import Clock


def pick_lists(plan: Plan, timetable: Timetable, clock: Clock) -> list[Sheet]:
    """A sheet of each picker's picks in time order, and one of each robot's orders by batch."""
    return [_pickers_sheet(plan, timetable, clock), _robots_sheet(plan, timetable, clock)]


def _pickers_sheet(plan: Plan, timetable: Timetable, clock: Clock) -> Sheet:
    picks_at = defaultdict(list)
    for pick in plan.picks:
        picks_at[pick.batch, pick.robot, pick.rack].append(pick)

    rows = []
    for meeting in sorted(timetable.meetings, key=lambda meeting: (meeting.picker, meeting.start)):
        stop = meeting.stop
        time = clock.time(in_seconds(meeting.start))
        for pick in picks_at[stop.batch, stop.robot, stop.rack]:
            rows.append(
                (meeting.picker, stop.batch, stop.rack, time, stop.robot, pick.sku, pick.quantity)
            )

    header = ("Picker", "Batch", "Rack", "Time", "Robot", "SKU", "Quantity")
    return grouped_sheet("Pickers", header, rows, group_through="Rack")


def _robots_sheet(plan: Plan, timetable: Timetable, clock: Clock) -> Sheet:
    rows = []
    for order, batch, robot in plan.assignments:
        at_packing_s = in_seconds(timetable.returns[batch, robot].arrival)
        rows.append((robot, batch, clock.time(at_packing_s), order))

    header = ("Robot", "Batch", "At packing", "Order")
    return grouped_sheet("Robots", header, sorted(rows), group_through="Batch")
