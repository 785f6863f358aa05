"""The facts and figures at the top of a sorting plan's page."""

from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import figures, makespan
from lto.problems.sorting.report.activity import Activity
from lto.reporting.headline import count_facts
from lto.reporting.parts import Figure
from lto.reporting.wording import Clock, duration
from lto.words import amount


def facts(instance: Instance) -> list[str]:
    """The size of the instance, and the length of a slot."""
    counts = count_facts(
        order=len(instance.orders),
        piece=len(instance.pieces),
        robot=instance.warehouse.robots,
    )
    return [*counts, f"slots of {duration(instance.warehouse.slot_s)}"]


def headline_figures(activity: Activity, clock: Clock) -> list[Figure]:
    """When the wave ends, how long pieces wait for robots, and how far those drive."""
    instance = activity.instance
    slot_s = instance.warehouse.slot_s
    measured = figures(instance, activity.plan)
    last_slot = makespan(instance, activity.plan)

    pieces = len(instance.pieces)
    waiting_s = (last_slot - pieces) * slot_s
    mean_trip_s = measured["travel"] / max(1, pieces) * slot_s
    return [
        Figure(
            "Last pickup", value=clock.time(last_slot * slot_s), remark=f"in slot {last_slot:,}"
        ),
        Figure(
            "Throughput loss",
            value=f"{measured['throughput_loss']:.0%}",
            remark=f"{duration(waiting_s)} of waiting",
        ),
        _points_in_use(activity),
        Figure("Round trip", value=duration(mean_trip_s), remark="for a piece, on average"),
    ]


def _points_in_use(activity: Activity) -> Figure:
    points = len(activity.instance.points)
    in_use = len(activity.point_ranks)
    most_at_once = activity.timeline.open_points.max(initial=0)
    return Figure(
        "Points in use",
        value=amount(in_use),
        remark=f"of {points:,}, and up to {most_at_once:,} at once",
        share=in_use / points,
    )
