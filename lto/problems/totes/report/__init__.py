"""A tote plan as a page, and as lists for robots and pickers."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lto.files.output.printed_sheets import Sheet
from lto.problems.totes.instance import Instance
from lto.problems.totes.plan import ACTIONS, Plan, figures, legs, makespan
from lto.reporting.parts import Figure, Report
from lto.reporting.wording import Clock, duration
from lto.words import amount, counted

_STOPS = ("Robot", "Step", "Time", "Action", "Tote", "x (m)", "y (m)", "Level")
_PICKS = ("Station", "Time", "Tote", "Order")


def report(instance: Instance, plan: Plan, clock: Clock) -> Report:
    return Report(
        title="Tote plan",
        facts=[
            counted(len(instance.orders), "order"),
            counted(len(instance.wanted), "tote"),
            counted(len(instance.robots), "robot"),
            counted(len(instance.stations), "station"),
        ],
        figures=_headline(instance, plan, clock),
        unit="s",
        assets=Path(__file__).with_name("assets"),
        context={"house": instance.warehouse, "is_empty": not plan.stops},
        data=_data(instance, plan),
        sheets=[
            Sheet("Robots", _STOPS, list(_stop_rows(instance, plan, clock)), group_by=1),
            Sheet("Stations", _PICKS, list(_pick_rows(instance, plan, clock)), group_by=3),
        ],
    )


def _headline(instance: Instance, plan: Plan, clock: Clock) -> list[Figure]:
    found, end_s = figures(instance, plan), makespan(instance, plan)
    robots, used = len(instance.robots), found["robots_used"]
    driving, waiting = (found[key] / max(1, used * end_s) for key in ("driving_s", "waiting_s"))
    picking_s = sum(instance.totes[pick.tote].pick_s for pick in plan.picks)
    picking = picking_s / max(1, len(instance.stations) * end_s)
    held = duration(found["held_s"] / max(1, len(plan.entries)))
    return [
        Figure("Last tote back", clock.time(end_s), f"after {end_s:,} s"),
        Figure("Robots in use", amount(used), f"of {robots:,}", used / robots),
        Figure("Driving", f"{driving:.0%}", f"of their time, and waiting {waiting:.0%}", driving),
        Figure("Pickers busy", f"{picking:.0%}", "of their time", picking),
        Figure("Held at the inlet", held, "for a tote, on average"),
    ]


def _data(instance: Instance, plan: Plan) -> dict[str, Any]:
    """Totes go by their number, and an action by its place among the four."""
    numbers, entries = {tote: k for k, tote in enumerate(instance.wanted)}, dict(plan.entries)
    routes: dict[str, list[list[float]]] = {robot: [] for robot in instance.robots}
    for stop, departure_s, arrival_s in legs(instance, plan.stops):
        times = departure_s, arrival_s, stop.start_s, stop.end_s(instance)
        routes[stop.robot].append([numbers[stop.tote], ACTIONS.index(stop.action), *times])
    picks: dict[str, list[list[int]]] = {station: [] for station in instance.stations}
    for pick in sorted(plan.picks, key=lambda pick: pick.start_s):
        picks[pick.station].append([numbers[pick.tote], pick.start_s, pick.end_s(instance)])
    return {
        "endS": makespan(instance, plan),
        "totes": [[tote, orders, entries[tote]] for tote, orders in instance.wanted.items()],
        "robots": [*routes.items()],
        "stations": [*picks.items()],
    }


def _stop_rows(instance: Instance, plan: Plan, clock: Clock) -> Iterator[tuple[str | float, ...]]:
    for stop in sorted(plan.stops):
        what = stop.robot, stop.step, clock.time(stop.start_s), stop.action, stop.tote
        yield *what, *stop.point(instance), instance.totes[stop.tote].level


def _pick_rows(instance: Instance, plan: Plan, clock: Clock) -> Iterator[tuple[str, ...]]:
    stations = dict(plan.assignments)
    for tote, station, start_s in sorted(plan.picks, key=lambda it: (it.station, it.start_s)):
        for order in instance.wanted[tote]:
            if stations[order] == station:
                yield station, clock.time(start_s), tote, order
