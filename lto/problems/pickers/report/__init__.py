"""A plan for robots and pickers as a page, and as a list for each."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lto.files.output.printed_sheets import Sheet
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.plan import Plan
from lto.problems.pickers.ticks import in_seconds
from lto.problems.pickers.timing import Timetable, figures
from lto.reporting.parts import Figure, Report
from lto.reporting.wording import Clock, duration
from lto.words import amount, counted

_PICKS = ("Picker", "Batch", "Rack", "Time", "Robot", "SKU", "Quantity")
_LOADS = ("Robot", "Batch", "At packing", "Order")


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    times = Timetable(instance, plan)
    loads = [
        (robot, batch, clock.time(in_seconds(times.returns[batch, robot].arrival)), order)
        for order, batch, robot in plan.assignments
    ]
    return Report(
        title="Picking plan",
        facts=[
            counted(len(instance.orders), "order"),
            counted(len(instance.racks), "rack"),
            counted(len(instance.robots), "robot"),
            counted(len(instance.pickers), "picker"),
        ],
        figures=_headline(instance, plan, in_seconds(times.end), clock),
        unit="s",
        assets=Path(__file__).with_name("assets"),
        context={"is_empty": not plan.stops},
        data=_data(instance, plan, times),
        sheets=[
            Sheet("Pickers", _PICKS, sorted(_picks(plan, times, clock), key=lambda it: it[0]), 3),
            Sheet("Robots", _LOADS, sorted(loads), group_by=2),
        ],
    )


def _headline(instance: Instance, plan: Plan, end_s: float, clock: Clock) -> list[Figure]:
    found, robots = figures(instance, plan), len(instance.robots)
    shift_s, used = len(instance.pickers) * end_s or 1, found["robots_used"]
    busy, walking = found["handling_s"] / shift_s, found["walking_s"] / shift_s
    return [
        Figure("Last robot back", clock.time(end_s), f"after {amount(end_s)} s"),
        Figure("Robots in use", amount(used), f"of {robots:,}", used / robots),
        Figure("Pickers busy", f"{busy:.0%}", f"of their time, and walking {walking:.0%}", busy),
        Figure("Arrival to packing", duration(found["mean_flow_s"]), "for an order, on average"),
    ]


def _data(instance: Instance, plan: Plan, times: Timetable) -> dict[str, Any]:
    """A meeting's times are those at which its robot and picker set out and arrive, and its own."""
    meetings = [
        [
            it.stop.robot,
            it.picker,
            it.stop.rack,
            *map(in_seconds, (*it.drive, *it.walk, it.start, it.end)),
        ]
        for it in sorted(times.meetings, key=lambda it: it.start)
    ]
    return {
        "endS": in_seconds(times.end),
        "robots": [*instance.robots],
        "pickers": [*instance.pickers],
        "meetings": meetings,
        "returns": [[*key, *map(in_seconds, way)] for key, way in times.returns.items()],
        "orders": plan.assignments,
    }


def _picks(plan: Plan, times: Timetable, clock: Clock) -> Iterator[tuple[Any, ...]]:
    picks = defaultdict(list)
    for pick in plan.picks:
        picks[pick[:3]].append(pick)
    for meeting in sorted(times.meetings, key=lambda it: it.start):
        (batch, robot, _, rack, _), time = meeting.stop, clock.time(in_seconds(meeting.start))
        for pick in picks[batch, robot, rack]:
            yield meeting.picker, batch, rack, time, robot, pick.sku, pick.quantity
