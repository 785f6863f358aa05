"""The points, the orders and the charts of a sorting plan, for the page's scripts."""

from math import ceil

import numpy as np

from lto.arrays import Ints
from lto.problems.sorting.plan import makespan
from lto.problems.sorting.report.activity import Activity
from lto.reporting.columns import in_columns

_MOST_CHART_STEPS = 60


def page_data(activity: Activity) -> dict[str, object]:
    """The argument of ``draw`` in ``assets/report.js``."""
    instance = activity.instance
    timeline = activity.timeline
    points = (
        {"name": point, "tripSlots": instance.points[point]} for point in activity.point_ranks
    )
    orders = (
        {
            "name": stay.order,
            "pointIndex": activity.point_ranks[stay.point],
            "pieces": stay.pieces,
            "firstSlot": stay.first.slot,
            "lastSlot": stay.last.slot,
        }
        for stay in activity.stays
    )
    return {
        "slotS": instance.warehouse.slot_s,
        "slots": makespan(instance, activity.plan),
        "robots": instance.warehouse.robots,
        "points": in_columns(points),
        "orders": in_columns(orders),
        "handovers": _chart_steps(activity, timeline.handovers),
        "openPoints": _chart_steps(activity, timeline.open_points),
        "busyRobots": _chart_steps(activity, timeline.busy_robots),
    }


def _chart_steps(activity: Activity, by_piece: Ints) -> dict[str, object]:
    """A step for each run of pieces: the second at which it begins, and the mean of its values."""
    pieces = len(by_piece)
    run_length = max(1, ceil(pieces / _MOST_CHART_STEPS))
    run_starts = np.arange(0, pieces, run_length)
    run_lengths = np.diff(run_starts, append=pieces)

    means = np.add.reduceat(by_piece, run_starts) / run_lengths
    seconds = activity.timeline.slots[run_starts] * activity.instance.warehouse.slot_s
    return {"seconds": seconds.round(3).tolist(), "value": means.round(2).tolist()}
