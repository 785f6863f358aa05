"""A pod plan as a page and as pick lists."""

from pathlib import Path

from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan
from lto.problems.pods.report.activity import Activity
from lto.problems.pods.report.headline import facts, headline_figures
from lto.problems.pods.report.page_data import page_data
from lto.problems.pods.report.page_tables import scarce_skus, station_rows, unserved_reasons
from lto.problems.pods.report.pick_lists import pick_lists
from lto.reporting.parts import Report
from lto.reporting.wording import Clock


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    """Describe a valid plan: its stations' work, its traffic, and its unserved and late orders."""
    activity = Activity(instance, plan)
    return Report(
        title="Shift plan",
        facts=facts(instance),
        figures=headline_figures(activity, clock),
        unit="units",
        assets=Path(__file__).with_name("assets"),
        context={
            "warehouse": instance.warehouse,
            "stations": station_rows(activity),
            "reasons": unserved_reasons(activity),
            "scarce_skus": scarce_skus(activity),
            "late_orders": len(activity.periods_late),
        },
        data=page_data(activity),
        sheets=pick_lists(activity, clock),
    )
