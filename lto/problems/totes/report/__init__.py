"""A tote plan as a page, and as lists for robots and pickers."""

from pathlib import Path

from lto.problems.totes.instance import Instance
from lto.problems.totes.plan import Plan
from lto.problems.totes.report.headline import facts, headline_figures
from lto.problems.totes.report.page_data import page_data
from lto.problems.totes.report.pick_lists import pick_lists
from lto.reporting.parts import Report
from lto.reporting.wording import Clock


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    """Describe a valid plan: the work of each robot and station, and the way of each tote."""
    return Report(
        title="Tote plan",
        facts=facts(instance),
        figures=headline_figures(instance, plan, clock),
        unit="s",
        assets=Path(__file__).with_name("assets"),
        context={"warehouse": instance.warehouse, "is_empty": not plan.stops},
        data=page_data(instance, plan),
        sheets=pick_lists(instance, plan, clock),
    )
