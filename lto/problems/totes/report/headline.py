"""The facts and figures at the top of a tote plan's page."""

from lto.problems.totes.instance import Instance
from lto.problems.totes.plan import Plan, figures, makespan
from lto.reporting.headline import count_facts, part_figure, percent_figure
from lto.reporting.parts import Figure
from lto.reporting.wording import Clock, duration


def facts(instance: Instance) -> list[str]:
    """The size of the instance. Only the totes that an order needs count."""
    return count_facts(
        order=len(instance.orders),
        tote=len(instance.wanted),
        robot=len(instance.robots),
        station=len(instance.stations),
    )


def headline_figures(instance: Instance, plan: Plan, clock: Clock) -> list[Figure]:
    """When the plan ends, and how the robots, the pickers and the totes spend their time."""
    measured = figures(instance, plan)
    end_s = makespan(instance, plan)

    robot_time_s = max(1, measured["robots_used"] * end_s)
    driving_share = measured["driving_s"] / robot_time_s
    waiting_share = measured["waiting_s"] / robot_time_s

    picker_time_s = max(1, len(instance.stations) * end_s)
    picking_s = sum(instance.totes[pick.tote].pick_s for pick in plan.picks)
    mean_held_s = measured["held_s"] / max(1, len(plan.entries))
    return [
        Figure("Last tote back", value=clock.time(end_s), remark=f"after {end_s:,} s"),
        part_figure("Robots in use", part=measured["robots_used"], whole=len(instance.robots)),
        percent_figure(
            "Driving",
            share=driving_share,
            remark=f"of their time, and waiting {waiting_share:.0%}",
        ),
        percent_figure("Pickers busy", share=picking_s / picker_time_s, remark="of their time"),
        Figure("Held at the inlet", value=duration(mean_held_s), remark="for a tote, on average"),
    ]
