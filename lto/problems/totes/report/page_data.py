"""The totes, stops and picks of a plan, for the page's scripts. A tote goes by its index."""

from collections.abc import Iterator

from lto.problems.totes.instance import Instance
from lto.problems.totes.plan import Plan, legs, makespan
from lto.reporting.columns import in_columns


def page_data(instance: Instance, plan: Plan) -> dict[str, object]:
    """The argument of ``draw`` in ``assets/report.js``."""
    tote_index = {tote: index for index, tote in enumerate(instance.wanted)}
    return {
        "endS": makespan(instance, plan),
        "robots": list(instance.robots),
        "stations": list(instance.stations),
        "totes": in_columns(_tote_records(instance, plan)),
        "stops": in_columns(_stop_records(instance, plan, tote_index), coded={"robot", "action"}),
        "picks": in_columns(_pick_records(instance, plan, tote_index), coded={"station"}),
    }


def _tote_records(instance: Instance, plan: Plan) -> Iterator[dict[str, object]]:
    entry_s = {entry.tote: entry.entry_s for entry in plan.entries}
    for tote, orders in instance.wanted.items():
        yield {"name": tote, "orders": orders, "entryS": entry_s[tote]}


def _stop_records(
    instance: Instance, plan: Plan, tote_index: dict[str, int]
) -> Iterator[dict[str, object]]:
    """Each robot's stops in sequence, with the times of the drive there."""
    for leg in legs(instance, plan.stops):
        stop = leg.stop
        yield {
            "robot": stop.robot,
            "action": stop.action,
            "toteIndex": tote_index[stop.tote],
            "departureS": leg.departure_s,
            "arrivalS": leg.arrival_s,
            "startS": stop.start_s,
            "endS": stop.end_s(instance),
        }


def _pick_records(
    instance: Instance, plan: Plan, tote_index: dict[str, int]
) -> Iterator[dict[str, object]]:
    """The picks in time order."""
    for pick in sorted(plan.picks, key=lambda pick: pick.start_s):
        yield {
            "station": pick.station,
            "toteIndex": tote_index[pick.tote],
            "startS": pick.start_s,
            "endS": pick.end_s(instance),
        }
