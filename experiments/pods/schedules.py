"""Figures 8 to 10: what a good schedule looks like, and which orders share its visits."""

from collections import Counter
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from experiments.pods.measures import frame, grouped, mean
from experiments.study import Case, Run, SolvingConfig, studying
from experiments.tables import means
from lto.launching.plots import blank_figure
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Move, Pick, Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Config = SolvingConfig
WORK = {"changing pods": "0.75", "single-unit orders": "C1", "larger orders": "C0"}


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, instance, {"method": method})
            for source, instance in study.instances()
            for method in config.methods
        )
        sharing = pd.DataFrame(consolidation(run.case.instance, run.result.plan) for run in solved)
        runs = frame(solved).join(sharing)
        columns = ["throughput", "utilization", "picks_per_visit", *sharing.columns]
        table = means(runs, ["size", "method"], columns)
        visits = pd.DataFrame([row for run in solved for row in _visits(run)])
        figure = _figure(solved[: len(config.methods)], visits)
        study.publish(table, figure, runs=runs, visits=visits)


def consolidation(instance: Instance, plan: Plan) -> dict[str, float]:
    """A single-unit order rides along if its visit serves another order too."""
    visits = grouped(plan.picks, "pod", "period").values()
    rides = [len(_orders(own)) > 1 for own in visits for p in own if _is_single(instance, p)]
    return {
        "orders_per_visit": mean(len(_orders(own)) for own in visits),
        "order_pairs": len(_sharing_pairs(plan)),
        "within_order": len(_consolidated(plan)),
        "singles_riding_along": mean(rides),
    }


def _orders(picks: list[Pick]) -> list[str]:
    return sorted({pick.order for pick in picks})


def _is_single(instance: Instance, pick: Pick) -> bool:
    return sum(instance.orders[pick.order].values()) == 1


def _sharing_pairs(plan: Plan) -> set[tuple[str, str]]:
    visits = grouped(plan.picks, "pod", "period").values()
    return {pair for picks in visits for pair in combinations(_orders(picks), 2)}


def _consolidated(plan: Plan) -> set[str]:
    """The orders that take several units from one visit."""
    shares = grouped(plan.picks, "order", "pod", "period").items()
    return {order for (order, *_), picks in shares if sum(pick.quantity for pick in picks) > 1}


def _visits(run: Run) -> list[dict[str, object]]:
    (source, instance, labels, _), result = run
    return [
        {"instance": source.name, **labels, "orders": len(_orders(picks))}
        | {"units": sum(pick.quantity for pick in picks)}
        | {"metres": Move(pod, "home", station, period).metres(instance)}
        for (pod, station, period), picks in grouped(
            result.plan.picks, "pod", "station", "period"
        ).items()
    ]


def _figure(first_runs: list[Run], visits: pd.DataFrame) -> "Figure":
    """Of the first instance. The first method gets the schedule and the densities."""
    figure = blank_figure(13, 10.5)
    schedule, graphs, densities = figure.subfigures(3, height_ratios=(1.2, 1, 1))
    (_, instance, labels, _), result = first_runs[0]
    schedule.suptitle(f"The schedule of {labels['method']}")
    stations = list(instance.stations)[:2]
    rows = schedule.subplots(len(stations), sharex=True, squeeze=False)
    for panel, station in zip(rows.flat, stations, strict=True):
        _draw_schedule(panel, instance, result.plan, station)
    rows[-1, 0].set_xlabel("period")
    schedule.legend(*rows[0, 0].get_legend_handles_labels(), loc="outside right center")
    graphs.suptitle("Orders that share a visit, by station. A cross takes several units from one")
    columns = graphs.subplots(1, len(first_runs), squeeze=False)
    for panel, run in zip(columns.flat, first_runs, strict=True):
        _draw_synergy(panel, run)
    densities.suptitle(f"The visits of {labels['method']}, over all instances")
    _draw_densities(*densities.subplots(1, 2), visits[visits["method"] == labels["method"]])
    return figure


def _draw_schedule(panel: "Axes", instance: Instance, plan: Plan, station: str) -> None:
    house, periods = instance.warehouse, np.arange(instance.warehouse.periods + 1)
    seconds = np.zeros((len(WORK), len(periods)))
    for (_, period), picks in grouped(
        (pick for pick in plan.picks if pick.station == station), "pod", "period"
    ).items():
        seconds[0, period] += house.pod_s
        for pick in picks:
            seconds[1 if _is_single(instance, pick) else 2, period] += house.pick_s * pick.quantity
    below = seconds.cumsum(axis=0) - seconds
    for (name, colour), height, bottom in zip(WORK.items(), seconds, below, strict=True):
        panel.bar(periods, height, 0.9, bottom, color=colour, label=name)
    panel.set(ylim=(0, house.period_s), xlim=(0.4, house.periods + 0.6))
    panel.set_ylabel(f"{station}, seconds", parse_math=False)


def _draw_synergy(panel: "Axes", run: Run) -> None:
    """Orders stand on a circle, by station and then in the sequence of their first picks."""
    plan, stations = run.result.plan, list(run.case.instance.stations)
    picks = sorted(plan.picks, key=lambda pick: (pick.station, pick.period))
    colours = {pick.order: f"C{stations.index(pick.station)}" for pick in picks}
    turns = np.exp(2j * np.pi * np.arange(len(colours)) / max(1, len(colours)))
    places, pairs = dict(zip(colours, turns, strict=True)), _sharing_pairs(plan)
    along = np.linspace(0, 1, 12)
    for one, other in ((places[a], places[b]) for a, b in pairs):
        arc = (one * (1 - along) + other * along) * (1 - 1.2 * along * (1 - along))
        panel.plot(arc.real, arc.imag, color="0.4", linewidth=0.5)
    panel.scatter(turns.real, turns.imag, 8, list(colours.values()), zorder=2)
    crosses = 1.1 * np.array([places[order] for order in _consolidated(plan)], complex)
    panel.plot(crosses.real, crosses.imag, "k+", markersize=4)
    panel.set(title=f"{run.result.method}: {len(pairs)} pairs", aspect="equal")
    panel.set_axis_off()


def _draw_densities(counts: "Axes", distances: "Axes", visits: pd.DataFrame) -> None:
    for offset, column in ((-0.2, "units"), (0.2, "orders")):
        tally = Counter(visits[column])
        shares = np.divide([*tally.values()], len(visits))
        counts.bar(np.add([*tally], offset), shares, 0.4, label=column)
    counts.set(xlabel="served by a visit", ylabel="share of visits")
    counts.legend()
    by_units = {units: own["metres"] for units, own in visits.groupby("units")}
    if by_units:
        distances.violinplot([*by_units.values()], [*by_units], showmeans=True)
    distances.set(xlabel="units of a visit", ylabel="metres from home", xticks=[*by_units])
