"""A sorting plan as a page and as lists."""

from pathlib import Path

from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Plan
from lto.problems.sorting.report.activity import Activity
from lto.problems.sorting.report.headline import facts, headline_figures
from lto.problems.sorting.report.page_data import page_data
from lto.problems.sorting.report.pick_lists import pick_lists
from lto.reporting.parts import Report
from lto.reporting.wording import Clock


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    """Describe a valid plan: the orders at their collection points, and how the wave unfolds."""
    activity = Activity(instance, plan)
    return Report(
        title="Sorting plan",
        facts=facts(instance),
        figures=headline_figures(activity, clock),
        unit="slots",
        assets=Path(__file__).with_name("assets"),
        context={"warehouse": instance.warehouse, "is_empty": not plan.deliveries},
        data=page_data(activity),
        sheets=pick_lists(activity, clock),
    )
