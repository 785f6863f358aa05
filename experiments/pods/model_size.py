"""Table 2: the size of the whole model, in the paper's formulation and in ours."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from pydantic import with_config

from experiments.figures import bars
from experiments.study import StudyConfig, studying
from experiments.tables import means
from lto.files.documents import STRICT
from lto.keys import Count
from lto.launching.sources import Source
from lto.lsns.filling import fill_at_random
from lto.lsns.space import Size
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.repair import Subproblem
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace

COUNTS = ("stations", "pods", "orders", "periods", "variables", "constraints")


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(StudyConfig):
    largest_built: Count


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        calls = [(*pair, config) for pair in study.instances()]
        runs = pd.DataFrame([row for rows in study.compute(_sizes, calls) for row in rows])
        table = means(runs, ["size", "model"], COUNTS).round()
        figure = bars(table, ["variables", "constraints"])
        for panel in figure.axes:
            panel.set_yscale("log")
        study.publish(table, figure, runs=runs)


def _sizes(source: Source, instance: Instance, config: Config) -> list[dict[str, object]]:
    layout = IndexedInstance(instance)
    stations, pods, orders = len(layout.stations), len(layout.pods), len(layout.orders)
    whole = stations, pods, orders, layout.floor.periods
    counts = {"paper's formulation": (*whole, *papers_formulation(layout))}
    if counts["paper's formulation"][-2] <= config.largest_built:
        everything = Block(tuple(range(stations)), 1, layout.floor.periods)
        counts["ours"] = (*whole, *_built(layout, everything, range(orders), range(pods)))
    counts["a first repair"] = _first_repair(layout, np.random.default_rng(config.seed))
    about = {"size": source.group, "instance": source.name}
    return [
        about | {"model": model, **dict(zip(COUNTS, own, strict=True))}
        for model, own in counts.items()
    ]


def papers_formulation(layout: IndexedInstance) -> tuple[int, int]:
    """The variables and constraints of (1) to (14), counted and not built."""
    demand, periods = layout.demand, layout.floor.periods
    stations, pods, orders = len(layout.stations), len(layout.pods), len(layout.orders)
    slots, places, lines = stations * periods, stations + 1, len(demand.line_sku)
    picks = int(np.diff(demand.sku_bins)[demand.line_sku].sum()) * slots
    # From each of a pod's places, in each period: an idle arc, and one to each other place.
    arcs = pods * places**2 * periods
    variables = picks + arcs + 3 * orders * slots + orders * stations
    of_stations = orders + 2 * slots  # (2) to (4)
    of_pods = pods * places * periods + len(demand.bin_pod) + layout.streets.corners * periods
    consistency = 3 * picks + 2 * lines * slots + orders * slots  # (9) to (14)
    return variables, of_stations + of_pods + consistency


def _first_repair(layout: IndexedInstance, rng: np.random.Generator) -> tuple[int, ...]:
    space, empty, size = PodSpace(layout), Solution(layout), Size(shape=0, scale=1.0)
    block = space.anchors(empty, size).places[-1]
    menu = space.menu(empty, block, size)
    keys = menu.keys[fill_at_random(menu, rng)]
    orders, pods = np.split(keys, [np.searchsorted(keys, space.first_pod_key)])
    built = _built(layout, block, orders.tolist(), (pods - space.first_pod_key).tolist())
    return len(block.stations), len(pods), len(orders), len(block.periods), *built


def _built(layout: IndexedInstance, block: Block, orders: range, pods: range) -> tuple[int, int]:
    model = Subproblem(Solution(layout), block, list(orders), set(pods)).model
    return len(model.proto.variables), len(model.proto.constraints)
