"""The workbook of an energy plan: the pods that robots move, and what pickers take from them."""

from lto.files.output.printed_sheets import Sheet
from lto.problems.energy.instance import J_PER_KJ, Instance
from lto.problems.energy.plan import Plan, journeys
from lto.reporting.sheets import grouped_sheet


def pick_lists(instance: Instance, plan: Plan) -> list[Sheet]:
    """A sheet of the visits and one of the picks, each sorted by wave, station and pod."""
    return [_visits_sheet(instance, plan), _picks_sheet(instance, plan)]


def _visits_sheet(instance: Instance, plan: Plan) -> Sheet:
    rows = []
    for journey in journeys(instance, plan):
        visit = journey.visit
        energy_kj = journey.energy_j / J_PER_KJ
        rows.append((visit.wave, visit.station, visit.pod, journey.origin, visit.slot, energy_kj))

    header = ("Wave", "Station", "Pod", "From slot", "To slot", "Energy (kJ)")
    return grouped_sheet("Visits", header, sorted(rows), group_through="Station")


def _picks_sheet(instance: Instance, plan: Plan) -> Sheet:
    """A line is picked from the first pod that brings its SKU to its station in its wave."""
    first_pod: dict[tuple[int, str, str], str] = {}
    for visit in plan.visits:
        for sku in instance.inventory.get(visit.pod, ()):
            first_pod.setdefault((visit.wave, visit.station, sku), visit.pod)

    rows = []
    for order, wave, station in plan.assignments:
        for sku in instance.orders[order].skus:
            rows.append((wave, station, first_pod[wave, station, sku], sku, order))

    header = ("Wave", "Station", "Pod", "SKU", "Order")
    return grouped_sheet("Picks", header, sorted(rows), group_through="Pod")
