"""A plan of waves as a page, and as lists for robots and pickers."""

from pathlib import Path

from lto.problems.energy.instance import Instance
from lto.problems.energy.plan import Plan, waves_waited
from lto.problems.energy.report.headline import facts, headline_figures
from lto.problems.energy.report.page_data import page_data
from lto.problems.energy.report.pick_lists import pick_lists
from lto.reporting.parts import Report
from lto.reporting.wording import Clock


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    """Describe a valid plan: the floor in each wave, and the visits. Waves have no clock times."""
    return Report(
        title="Energy plan",
        facts=facts(instance),
        figures=headline_figures(instance, plan),
        unit="kJ",
        assets=Path(__file__).with_name("assets"),
        context={"is_empty": not plan.visits, "waves_waited": waves_waited(instance, plan)},
        data=page_data(instance, plan),
        sheets=pick_lists(instance, plan),
    )
