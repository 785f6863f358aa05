"""Figure 6: how many orders each point serves, and what it costs to move near or far points."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
from pydantic import with_config

from experiments.figures import draw_bars, label_axes, panels
from experiments.sorting.measures import LOSS, frame
from experiments.study import Case, Run, SolvingConfig, studying
from experiments.tables import compared
from lto.arrays import Ints, ints
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.problems.sorting.instance import Instance

AS_IT_IS = "as it is"


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    hot_zone: PositiveCount
    detour: PositiveCount


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, variant, {"method": method, "layout": layout})
            for source, instance in study.instances()
            for method in config.methods
            for layout, variant in _layouts(instance, config).items()
        )
        runs, served = frame(solved), list(map(orders_by_point, solved))
        runs["in_hot_zone"] = [it[: config.hot_zone].sum() / it.sum() for it in served]
        columns = ["makespan", LOSS, "in_hot_zone", "points_used"]
        table = compared(runs, ["size", "method", "layout"], columns, base=AS_IT_IS)
        figure, axes = panels(1, 2)
        for run, orders in zip(solved, served, strict=True):
            source, _, labels, _ = run.case
            if source == solved[0].case.source and labels["layout"] == AS_IT_IS:
                axes[0, 0].plot(np.trim_zeros(orders, "b"), label=labels["method"])
        label_axes(axes[0, 0], "points, the nearest first", "orders")
        draw_bars(axes[0, 1], table[LOSS])
        axes[0, 1].legend()
        study.publish(table, figure, runs=runs)


def orders_by_point(run: Run) -> Ints:
    """The nearest first."""
    points = run.case.instance.points
    seats = {(delivery.point, delivery.order) for delivery in run.result.plan.deliveries}
    served = Counter(point for point, _ in seats)
    return ints([served[point] for point in sorted(points, key=points.__getitem__)])


def _layouts(instance: Instance, config: Config) -> dict[str, Instance]:
    nearest_first = sorted(instance.points, key=instance.points.__getitem__)

    def farther(moved: list[str]) -> Instance:
        trips = {point: instance.points[point] + config.detour for point in moved}
        return replace(instance, points=instance.points | trips)

    return {
        AS_IT_IS: instance,
        "hot zone farther": farther(nearest_first[: config.hot_zone]),
        "the rest farther": farther(nearest_first[config.hot_zone :]),
    }
