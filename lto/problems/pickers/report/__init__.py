"""A plan for robots and pickers as a page, and as a list for each."""

from pathlib import Path

from lto.problems.pickers.instance import Instance
from lto.problems.pickers.plan import Plan
from lto.problems.pickers.report.headline import facts, headline_figures
from lto.problems.pickers.report.page_data import page_data
from lto.problems.pickers.report.pick_lists import pick_lists
from lto.problems.pickers.timing import Timetable
from lto.reporting.parts import Report
from lto.reporting.wording import Clock


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    """Describe a valid plan: the work of each robot and picker, and when orders reach packing."""
    timetable = Timetable(instance, plan)
    return Report(
        title="Picking plan",
        facts=facts(instance),
        figures=headline_figures(instance, plan, timetable, clock),
        unit="s",
        assets=Path(__file__).with_name("assets"),
        context={"is_empty": not plan.stops},
        data=page_data(instance, plan, timetable),
        sheets=pick_lists(plan, timetable, clock),
    )
