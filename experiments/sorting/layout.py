"""Figure 6: how many orders each point serves, and what it costs to move near or far points."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from experiments.common.cases import Variant
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import draw_bars, label_axes, panels
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.sorting.measures import LOSS, SortingRun, measured
from lto.arrays import Ints, ints
from lto.keys import PositiveCount
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.problem import PROBLEM

if TYPE_CHECKING:
    from matplotlib.figure import Figure

AS_IT_IS = "as it is"
COLUMNS = ("makespan", LOSS, "in_hot_zone", "points_used")


@study_keys
class Config(SolvingConfig):
    """The `hot_zone` is so many of the nearest points. A moved point is `detour` slots farther."""

    hot_zone: PositiveCount
    detour: PositiveCount


def run(config: Config) -> None:
    """Solve each instance as it is, with its hot zone moved, and with the other points moved."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        points = _nearest_first(instance)
        hot_zone = points[: config.hot_zone]
        rest = points[config.hot_zone :]
        yield Variant({"layout": AS_IT_IS}, instance)
        yield Variant({"layout": "hot zone farther"}, _moved(instance, hot_zone, config.detour))
        yield Variant({"layout": "the rest farther"}, _moved(instance, rest, config.detour))

    with studying(PROBLEM, "layout", config) as study:
        solved = study.solve_variants(config.methods, variants)
        runs = measured(solved)
        runs["in_hot_zone"] = [_share_in_hot_zone(run, config.hot_zone) for run in solved]
        table = compared(runs, ["size", "method", "layout"], COLUMNS, base=AS_IT_IS)
        study.publish(table, _figure(table, solved), runs=runs)


def _nearest_first(instance: Instance) -> list[str]:
    return sorted(instance.points, key=lambda point: instance.points[point])


def _moved(instance: Instance, points: list[str], detour: int) -> Instance:
    longer_trips = {point: instance.points[point] + detour for point in points}
    return replace(instance, points=instance.points | longer_trips)


def _orders_by_point(run: SortingRun) -> Ints:
    """How many orders each point serves, the nearest first."""
    assignments = {(delivery.point, delivery.order) for delivery in run.plan.deliveries}
    served = Counter(point for point, _ in assignments)
    return ints([served[point] for point in _nearest_first(run.instance)])


def _share_in_hot_zone(run: SortingRun, hot_zone: int) -> float:
    orders = _orders_by_point(run)
    return float(orders[:hot_zone].sum() / orders.sum())


def _figure(table: pd.DataFrame, solved: list[SortingRun]) -> "Figure":
    """The orders at each point of the first instance, and the loss of each layout."""
    figure = panels(2)
    orders_panel, loss_panel = figure.axes

    for run in solved:
        if run.source == solved[0].source and run.labels["layout"] == AS_IT_IS:
            up_to_last_used = np.trim_zeros(_orders_by_point(run), "b")
            orders_panel.plot(up_to_last_used, label=run.labels["method"])
    label_axes(orders_panel, across="points, the nearest first", up="orders")

    draw_bars(loss_panel, table[LOSS])
    loss_panel.legend()
    return figure
