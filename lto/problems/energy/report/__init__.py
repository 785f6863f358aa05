"""A plan of waves as a page, and as lists for robots and pickers."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lto.files.output.printed_sheets import Sheet
from lto.problems.energy.instance import Instance
from lto.problems.energy.plan import Plan, energy_kj, figures, journeys
from lto.reporting.parts import Figure, Report
from lto.reporting.wording import Clock
from lto.words import amount, counted

_VISITS = ("Wave", "Station", "Pod", "From slot", "To slot", "Energy (kJ)")
_PICKS = ("Wave", "Station", "Pod", "SKU", "Order")


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    visits = [
        (
            it.visit.wave,
            it.visit.station,
            it.visit.pod,
            it.origin,
            it.visit.slot,
            (it.fetch_j + it.back_j) / 1000,
        )
        for it in journeys(instance, plan)
    ]
    return Report(
        title="Energy plan",
        facts=[
            counted(len(instance.orders), "order"),
            counted(instance.warehouse.waves, "wave"),
            counted(len(instance.pods), "pod"),
            counted(len(instance.stations), "station"),
        ],
        figures=_headline(instance, plan),
        unit="kJ",
        assets=Path(__file__).with_name("assets"),
        context={"is_empty": not visits, "waited": figures(instance, plan)["waves_waited"]},
        data=_floor(instance) | {"visits": visits},
        sheets=[
            Sheet("Visits", _VISITS, sorted(visits), group_by=2),
            Sheet("Picks", _PICKS, sorted(_picks(instance, plan)), group_by=3),
        ],
    )


def _headline(instance: Instance, plan: Plan) -> list[Figure]:
    found, total = figures(instance, plan), energy_kj(instance, plan)
    visits, lines = found["visits"], sum(len(it.skus) for it in instance.orders.values())
    fetching, moved = found["fetch_kj"] / (total or 1), found["moved_pods"] / (visits or 1)
    return [
        Figure("Energy", f"{amount(total)} kJ", f"{amount(total / (lines or 1))} kJ for a line"),
        Figure("Visits", amount(visits), f"for {counted(lines, 'line')}"),
        Figure("Fetching", f"{fetching:.0%}", "of the energy, and parking the rest", fetching),
        Figure("Repositioned", f"{moved:.0%}", "of the visits end in another slot", moved),
    ]


def _floor(instance: Instance) -> dict[str, Any]:
    return {
        "aisles": [*instance.aisles.values()],
        "slots": [[name, it.x_m, it.y_m] for name, it in instance.slots.items()],
        "stations": [[name, it.x_m, it.y_m] for name, it in instance.stations.items()],
        "homes": [*instance.pods.items()],
    }


def _picks(instance: Instance, plan: Plan) -> Iterator[tuple[int, str, str, str, str]]:
    """A line is picked from the first pod that brings its SKU."""
    sources: dict[tuple[int, str], dict[str, str]] = defaultdict(dict)
    for wave, pod, station, _ in reversed(plan.visits):
        sources[wave, station] |= dict.fromkeys(instance.inventory.get(pod, ()), pod)
    for order, wave, station in plan.assignments:
        for sku in instance.orders[order].skus:
            yield wave, station, sources[wave, station][sku], sku, order
