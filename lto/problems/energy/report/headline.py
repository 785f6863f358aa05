"""The facts and figures at the top of an energy plan's page."""

from lto.problems.energy.instance import Instance
from lto.problems.energy.plan import Plan, energy_kj, figures
from lto.reporting.headline import count_facts, percent_figure
from lto.reporting.parts import Figure
from lto.words import amount, counted


def facts(instance: Instance) -> list[str]:
    """The size of the instance."""
    return count_facts(
        order=len(instance.orders),
        wave=instance.warehouse.waves,
        pod=len(instance.pods),
        station=len(instance.stations),
    )


def headline_figures(instance: Instance, plan: Plan) -> list[Figure]:
    """The energy and the visits, and what they are spent on."""
    measured = figures(instance, plan)
    total_kj = energy_kj(instance, plan)
    visits = measured["visits"]
    lines = sum(len(order.skus) for order in instance.orders.values())
    return [
        Figure(
            "Energy",
            value=f"{amount(total_kj)} kJ",
            remark=f"{amount(total_kj / (lines or 1))} kJ for a line",
        ),
        Figure("Visits", value=amount(visits), remark=f"for {counted(lines, 'line')}"),
        percent_figure(
            "Fetching",
            share=measured["fetch_kj"] / (total_kj or 1),
            remark="of the energy, and parking the rest",
        ),
        percent_figure(
            "Repositioned",
            share=measured["moved_pods"] / (visits or 1),
            remark="of the visits end in another slot",
        ),
    ]
