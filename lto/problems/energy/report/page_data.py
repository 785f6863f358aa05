"""The floor and the visits of a plan, for the page's scripts. Positions are in metres."""

from collections.abc import Iterator, Mapping

from lto.problems.energy.aisles import Berth
from lto.problems.energy.instance import J_PER_KJ, Instance, Station
from lto.problems.energy.plan import Plan, journeys
from lto.reporting.columns import in_columns


def page_data(instance: Instance, plan: Plan) -> dict[str, object]:
    """The argument of ``draw`` in ``assets/report.js``."""
    pods = ({"name": pod, "firstSlot": slot} for pod, slot in instance.pods.items())
    return {
        "aisles": list(_aisle_records(instance)),
        "slots": in_columns(_place_records(instance.slots)),
        "stations": in_columns(_place_records(instance.stations)),
        "pods": in_columns(pods),
        "visits": in_columns(_visit_records(instance, plan)),
    }


def _aisle_records(instance: Instance) -> Iterator[dict[str, object]]:
    for aisle in instance.aisles.values():
        yield {
            "from": {"x": aisle.from_x_m, "y": aisle.from_y_m},
            "to": {"x": aisle.to_x_m, "y": aisle.to_y_m},
            "isOneWay": aisle.directions == 1,
        }


def _place_records(places: Mapping[str, Berth | Station]) -> Iterator[dict[str, object]]:
    for name, place in places.items():
        yield {"name": name, "x": place.x_m, "y": place.y_m}


def _visit_records(instance: Instance, plan: Plan) -> Iterator[dict[str, object]]:
    """The visits, wave by wave."""
    for journey in journeys(instance, plan):
        visit = journey.visit
        yield {
            "wave": visit.wave,
            "pod": visit.pod,
            "fromSlot": journey.origin,
            "station": visit.station,
            "toSlot": visit.slot,
            "energyKj": journey.energy_j / J_PER_KJ,
        }
