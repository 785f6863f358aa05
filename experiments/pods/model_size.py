"""Table 2: the size of the whole model, in the paper's formulation and in ours."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from experiments.common.config import StudyConfig, study_keys
from experiments.common.figures import bars
from experiments.common.study import studying
from experiments.common.tables import means
from lto.keys import Count
from lto.lsns.filling import fill_at_random
from lto.lsns.space import Size
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.matches import Matches
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.compact.run import CompactRepairer
from lto.problems.pods.lsns.repair import Subproblem
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace
from lto.problems.pods.problem import PROBLEM
from lto.research.sources import Source


@study_keys
class Config(StudyConfig):
    """Our whole model is built only where the paper's has at most `largest_built` variables."""

    largest_built: Count


class ModelSize(NamedTuple):
    """How much of an instance a model covers, and how many variables and constraints it has."""

    stations: int
    pods: int
    orders: int
    periods: int
    variables: int
    constraints: int


def run(config: Config) -> None:
    """Count the models of each instance, and draw them on a logarithmic scale."""
    with studying(PROBLEM, "model_size", config) as study:
        by_instance = study.compute(
            partial(_rows, source, instance, config)
            for source, instance in study.instances().items()
        )
        runs = pd.DataFrame([row for rows in by_instance for row in rows])
        table = means(runs, ["size", "model"], ModelSize._fields).round()

        figure = bars(table, ["variables", "constraints"])
        for panel in figure.axes:
            panel.set_yscale("log")
        study.publish(table, figure, runs=runs)


def papers_formulation(indexed: IndexedInstance) -> ModelSize:
    """The size of the paper's model, (1) to (14), which is counted and not built."""
    demand = indexed.demand
    stations = len(indexed.stations)
    pods = len(indexed.pods)
    orders = len(indexed.orders)
    periods = indexed.warehouse.periods
    order_lines = len(demand.line_sku)
    slots = stations * periods
    # A pod is at home or at a station.
    places = stations + 1

    # A line can be picked in any slot, from any bin of its SKU.
    bins_by_line = np.diff(demand.sku_bins)[demand.line_sku]
    picks = int(bins_by_line.sum()) * slots
    # From each of a pod's places, in each period: an idle arc, and one to each other place.
    arcs = pods * places**2 * periods
    of_orders = 3 * orders * slots + orders * stations

    of_stations = orders + 2 * slots  # (2) to (4)
    of_flow = pods * places * periods
    of_stock = len(demand.bin_pod)
    of_traffic = indexed.streets.intersections * periods
    of_consistency = 3 * picks + 2 * order_lines * slots + orders * slots  # (9) to (14)

    return ModelSize(
        stations=stations,
        pods=pods,
        orders=orders,
        periods=periods,
        variables=picks + arcs + of_orders,
        constraints=of_stations + of_flow + of_stock + of_traffic + of_consistency,
    )


def _rows(source: Source, instance: Instance, config: Config) -> list[dict[str, object]]:
    """A row for each model of an instance."""
    indexed = IndexedInstance(instance)
    papers = papers_formulation(indexed)
    models = {"paper's formulation": papers}
    if papers.variables <= config.largest_built:
        models["ours"] = _whole_model(indexed)
    models["a first repair"] = _first_repair(indexed, np.random.default_rng(config.seed))
    return [
        {"size": source.group, "instance": source.name, "model": model, **counts._asdict()}
        for model, counts in models.items()
    ]


def _whole_model(indexed: IndexedInstance) -> ModelSize:
    """That of ``method=exact``: a repair of a neighbourhood that holds everything."""
    stations = tuple(range(len(indexed.stations)))
    block = Block(stations=stations, first=1, last=indexed.warehouse.periods)
    return _built(indexed, block, orders=range(len(indexed.orders)), pods=range(len(indexed.pods)))


def _first_repair(indexed: IndexedInstance, rng: np.random.Generator) -> ModelSize:
    """The search's model, for a random neighbourhood of the usual size in an empty plan."""
    space = PodSpace(indexed)
    empty = Solution(indexed)
    size = Size(shape=0, scale=1.0)
    block = space.anchors(empty, size).places[-1]
    menu = space.menu(empty, block, size)

    keys = menu.keys[fill_at_random(menu, rng)]
    is_order = keys < space.first_pod_key
    orders = keys[is_order]
    pods = keys[~is_order] - space.first_pod_key
    if indexed.warehouse.flexible_storage:
        return _built(indexed, block, orders=orders.tolist(), pods=pods.tolist())

    repairer = CompactRepairer(indexed, Matches.of(indexed))
    programme = repairer.build(empty, block, orders, pods, seed=0).programme
    return ModelSize(
        stations=len(block.stations),
        pods=len(pods),
        orders=len(orders),
        periods=len(block.periods),
        variables=int(programme.variables[0]),
        constraints=int(programme.rows[0]),
    )


def _built(
    indexed: IndexedInstance, block: Block, orders: Sequence[int], pods: Sequence[int]
) -> ModelSize:
    model = Subproblem(Solution(indexed), block, list(orders), set(pods)).model
    return ModelSize(
        stations=len(block.stations),
        pods=len(pods),
        orders=len(orders),
        periods=len(block.periods),
        variables=len(model.proto.variables),
        constraints=len(model.proto.constraints),
    )
