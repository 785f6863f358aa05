"""The figure of the study ``schedules``: the paper's Figures 8 to 10, one below the other."""

from collections import Counter
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from experiments.pods.measures import PodsRun
from experiments.pods.visits import consolidated_orders, is_single_unit, sharing_pairs, visits_of
from lto.launching.plots import blank_figure
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure

_STATIONS_DRAWN = 2
# By kind of work, from the bottom of a bar to its top.
_COLOURS = {"changing pods": "0.75", "single-unit orders": "C1", "larger orders": "C0"}

# Orders stand on a circle of radius 1. An arc between two of them bends towards the centre.
_ARC_POINTS = 12
_ARC_BEND = 1.2
_CROSS_RADIUS = 1.1


def schedules_figure(solved: list[PodsRun], visits: pd.DataFrame) -> "Figure":
    """Draw the first method's schedule, each method's shared visits, and the first one's visits.

    Parameters
    ----------
    solved
        Each method's run on one instance.
    visits
        A row for each visit of every run, on all instances.
    """
    figure = blank_figure(width=13, height=10.5)
    top, middle, bottom = figure.subfigures(3, squeeze=False, height_ratios=(1.2, 1, 1)).flat
    first_method = solved[0].labels["method"]

    top.suptitle(f"The schedule of {first_method}")
    _draw_schedule(top, solved[0])

    middle.suptitle("Orders that share a visit, by station. A cross takes several units from one")
    circles = middle.subplots(1, len(solved), squeeze=False)
    for panel, run in zip(circles.flat, solved, strict=True):
        _draw_sharing(panel, run)

    bottom.suptitle(f"The visits of {first_method}, over all instances")
    counts_panel, distances_panel = bottom.subplots(1, 2)
    own_visits = visits[visits["method"] == first_method]
    _draw_counts(counts_panel, own_visits)
    _draw_distances(distances_panel, own_visits)
    return figure


def _draw_schedule(part: "SubFigure", run: PodsRun) -> None:
    """A panel for each of the first stations."""
    stations = list(run.instance.stations)[:_STATIONS_DRAWN]
    part.subplots(len(stations), sharex=True)
    for panel, station in zip(part.axes, stations, strict=True):
        _draw_work(panel, run.instance, run.plan, station)

    part.axes[-1].set_xlabel("period")
    handles, labels = part.axes[0].get_legend_handles_labels()
    part.legend(handles, labels, loc="outside right center")


def _draw_work(panel: "Axes", instance: Instance, plan: Plan, station: str) -> None:
    """A stacked bar for each period, of the seconds that a station spends on each kind of work."""
    warehouse = instance.warehouse
    periods = np.arange(warehouse.periods + 1)
    seconds = {work: np.zeros(len(periods)) for work in _COLOURS}
    for visit in visits_of(plan):
        if visit.station != station:
            continue
        seconds["changing pods"][visit.period] += warehouse.pod_s
        for pick in visit.picks:
            work = "single-unit orders" if is_single_unit(instance, pick.order) else "larger orders"
            seconds[work][visit.period] += warehouse.pick_s * pick.quantity

    below = np.zeros(len(periods))
    for work, colour in _COLOURS.items():
        panel.bar(periods, seconds[work], width=0.9, bottom=below, color=colour, label=work)
        below = below + seconds[work]
    panel.set(ylim=(0, warehouse.period_s), xlim=(0.4, warehouse.periods + 0.6))
    panel.set_ylabel(f"{station}, seconds", parse_math=False)


def _draw_sharing(panel: "Axes", run: PodsRun) -> None:
    """Orders on a circle, by station and then by first pick. Arcs join those that share a visit."""
    stations = list(run.instance.stations)
    picks = sorted(run.plan.picks, key=lambda pick: (pick.station, pick.period))
    colour_of = {pick.order: f"C{stations.index(pick.station)}" for pick in picks}

    # A point is a complex number.
    points = np.exp(2j * np.pi * np.arange(len(colour_of)) / max(1, len(colour_of)))
    point_of = dict(zip(colour_of, points, strict=True))

    pairs = sharing_pairs(run.plan)
    along = np.linspace(0, 1, _ARC_POINTS)
    for one, other in pairs:
        chord = point_of[one] * (1 - along) + point_of[other] * along
        arc = chord * (1 - _ARC_BEND * along * (1 - along))
        panel.plot(arc.real, arc.imag, color="0.4", linewidth=0.5)
    panel.scatter(points.real, points.imag, s=8, c=list(colour_of.values()), zorder=2)

    consolidated = [point_of[order] for order in consolidated_orders(run.plan)]
    crosses = _CROSS_RADIUS * np.array(consolidated, complex)
    panel.plot(crosses.real, crosses.imag, "k+", markersize=4)
    panel.set(title=f"{run.result.method}: {len(pairs)} pairs", aspect="equal")
    panel.set_axis_off()


def _draw_counts(panel: "Axes", visits: pd.DataFrame) -> None:
    """The share of visits that serve each number of units, and each number of orders."""
    for column, offset in {"units": -0.2, "orders": 0.2}.items():
        tally = Counter(visits[column])
        places = [count + offset for count in tally]
        shares = [times / len(visits) for times in tally.values()]
        panel.bar(places, shares, width=0.4, label=column)
    panel.set(xlabel="served by a visit", ylabel="share of visits")
    panel.legend()


def _draw_distances(panel: "Axes", visits: pd.DataFrame) -> None:
    """How far pods are from home, by the units that their visit gives."""
    unit_counts = sorted(set(visits["units"]))
    if unit_counts:
        metres = [visits.loc[visits["units"] == units, "metres"] for units in unit_counts]
        panel.violinplot(metres, positions=unit_counts, showmeans=True)
    panel.set(xlabel="units of a visit", ylabel="metres from home", xticks=unit_counts)
