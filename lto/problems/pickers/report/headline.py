"""The facts and figures at the top of a picking plan's page."""

from lto.problems.pickers.instance import Instance
from lto.problems.pickers.plan import Plan
from lto.problems.pickers.ticks import in_seconds
from lto.problems.pickers.timing import Timetable, figures
from lto.reporting.headline import count_facts, part_figure, percent_figure
from lto.reporting.parts import Figure
from lto.reporting.wording import Clock, duration
from lto.words import amount


def facts(instance: Instance) -> list[str]:
    """The size of the instance."""
    return count_facts(
        order=len(instance.orders),
        rack=len(instance.racks),
        robot=len(instance.robots),
        picker=len(instance.pickers),
    )


def headline_figures(
    instance: Instance, plan: Plan, timetable: Timetable, clock: Clock
) -> list[Figure]:
    """When the plan ends, how the pickers spend their time, and how long an order takes."""
    measured = figures(instance, plan)
    end_s = in_seconds(timetable.end)
    picker_time_s = (len(instance.pickers) * end_s) or 1
    walking_share = measured["walking_s"] / picker_time_s
    return [
        Figure("Last robot back", value=clock.time(end_s), remark=f"after {amount(end_s)} s"),
        part_figure("Robots in use", part=measured["robots_used"], whole=len(instance.robots)),
        percent_figure(
            "Pickers busy",
            share=measured["handling_s"] / picker_time_s,
            remark=f"of their time, and walking {walking_share:.0%}",
        ),
        Figure(
            "Arrival to packing",
            value=duration(measured["mean_flow_s"]),
            remark="for an order, on average",
        ),
    ]
