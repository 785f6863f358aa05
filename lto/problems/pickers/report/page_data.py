"""The stops, the drives to packing and the orders of a plan, for the page's scripts."""

from collections.abc import Iterator

from lto.problems.pickers.instance import Instance
from lto.problems.pickers.plan import Plan
from lto.problems.pickers.ticks import in_seconds
from lto.problems.pickers.timing import Timetable
from lto.reporting.columns import in_columns


def page_data(instance: Instance, plan: Plan, timetable: Timetable) -> dict[str, object]:
    """The argument of ``draw`` in ``assets/report.js``."""
    return {
        "endS": in_seconds(timetable.end),
        "robots": list(instance.robots),
        "pickers": list(instance.pickers),
        "meetings": in_columns(_meeting_records(timetable), coded={"robot", "picker"}),
        "returns": in_columns(_return_records(timetable), coded={"robot"}),
        "orders": in_columns(_order_records(plan, timetable), coded={"robot"}),
    }


def _meeting_records(timetable: Timetable) -> Iterator[dict[str, object]]:
    """The stops in time order, with the robot's drive and the picker's walk there."""
    for meeting in sorted(timetable.meetings, key=lambda meeting: meeting.start):
        yield {
            "robot": meeting.stop.robot,
            "picker": meeting.picker,
            "rack": meeting.stop.rack,
            "driveFromS": in_seconds(meeting.drive.departure),
            "driveToS": in_seconds(meeting.drive.arrival),
            "walkFromS": in_seconds(meeting.walk.departure),
            "walkToS": in_seconds(meeting.walk.arrival),
            "pickFromS": in_seconds(meeting.start),
            "pickToS": in_seconds(meeting.end),
        }


def _return_records(timetable: Timetable) -> Iterator[dict[str, object]]:
    for (_batch, robot), drive in timetable.returns.items():
        yield {
            "robot": robot,
            "fromS": in_seconds(drive.departure),
            "toS": in_seconds(drive.arrival),
        }


def _order_records(plan: Plan, timetable: Timetable) -> Iterator[dict[str, object]]:
    for order, batch, robot in plan.assignments:
        at_packing_s = in_seconds(timetable.returns[batch, robot].arrival)
        yield {"name": order, "batch": batch, "robot": robot, "atPackingS": at_packing_s}
