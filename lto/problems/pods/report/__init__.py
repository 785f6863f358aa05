"""A pod plan as a page and as pick lists."""

from pathlib import Path

from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan
from lto.problems.pods.report.activity import Activity
from lto.problems.pods.report.floor import floor_data
from lto.problems.pods.report.headline import facts, headline, reasons, scarce_skus, station_rows
from lto.problems.pods.report.pick_lists import pick_lists
from lto.problems.pods.report.shift import shift_data
from lto.reporting.parts import Report
from lto.reporting.wording import Clock


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    activity = Activity(instance, plan)
    return Report(
        title="Shift plan",
        facts=facts(instance),
        figures=headline(activity, clock),
        unit="units",
        assets=Path(__file__).with_name("assets"),
        context={
            "house": instance.warehouse,
            "stations": station_rows(activity),
            "reasons": reasons(activity),
            "scarce_skus": scarce_skus(activity),
            "late": len(activity.late),
        },
        data={"shift": shift_data(activity), "floor": floor_data(activity)},
        sheets=pick_lists(activity, clock),
    )
