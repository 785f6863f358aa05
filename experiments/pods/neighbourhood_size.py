"""Table 9: what larger neighbourhoods cost and bring, when they are drawn at random."""

import time
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from experiments.common.config import StudyConfig, study_keys
from experiments.common.figures import GRID_ALPHA, one_legend, panels
from experiments.common.study import studying
from experiments.common.tables import means
from lto.arrays import ints
from lto.errors import InputError
from lto.keys import NonNegative, PositiveCount
from lto.lsns.filling import fill_at_random
from lto.lsns.space import Size
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_plan
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace, compile_space
from lto.problems.pods.plan import figures, throughput
from lto.problems.pods.problem import PROBLEM
from lto.research.sources import Source
from lto.runtime.effort import Effort, random_seed
from lto.runtime.metering import Meter, metered
from lto.runtime.monitor import Limits, Monitor

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLUMNS = ("throughput", "repair_s", "proven", "utilization", "picks_per_visit")


@study_keys
class Config(StudyConfig):
    """The sizes of neighbourhood to try, and how long each search runs.

    Attributes
    ----------
    blocks
        Each is a number of periods and a number of stations.
    variety
        By name: how many orders and how many pods join a block, besides its own.
    iterations
        The repairs of each search.
    work
        CP-SAT's deterministic seconds for a repair.
    """

    blocks: list[tuple[PositiveCount, PositiveCount]]
    variety: dict[str, tuple[PositiveCount, PositiveCount]]
    iterations: PositiveCount
    work: NonNegative


class Shape(NamedTuple):
    """All neighbourhoods of one search have so many `periods` and `stations`, and one `variety`."""

    periods: int
    stations: int
    variety: str


def run(config: Config) -> None:
    """Search each instance with each block and each variety."""
    shapes = [
        Shape(periods=periods, stations=stations, variety=variety)
        for periods, stations in config.blocks
        for variety in config.variety
    ]
    with studying(PROBLEM, "neighbourhood_size", config) as study:
        instances = study.instances()
        if not shapes:
            raise InputError("blocks and variety each need an entry")

        rows = study.compute(
            partial(_search, source, instance, shape, config)
            for source, instance in instances.items()
            for shape in shapes
        )
        runs = pd.DataFrame(rows)
        table = means(runs, ["size", "periods", "stations", "variety"], COLUMNS)
        study.publish(table, _figure(table.reset_index()), runs=runs)


def _search(source: Source, instance: Instance, shape: Shape, config: Config) -> dict[str, object]:
    """Repair random neighbourhoods of one shape, from an empty plan, and return the run's row."""
    indexed = IndexedInstance(instance)
    if shape.stations > len(indexed.stations) or shape.periods > indexed.warehouse.periods:
        raise InputError(
            f"an instance has no block of {shape.periods} periods at {shape.stations} stations"
        )

    compile_space(Monitor(Limits(), maximize=True))
    rng = np.random.default_rng(config.seed)
    space = PodSpace(indexed)
    quotas = ints(config.variety[shape.variety])
    solution = Solution(indexed)
    seconds = []
    proven = []
    for _ in range(config.iterations):
        block = _random_block(indexed, shape, rng)
        menu = space.menu(solution, block, Size(shape=0, scale=1.0))
        chosen = fill_at_random(replace(menu, quotas=quotas), rng)

        effort = Effort(config.work, seed=random_seed(rng))
        meter = Meter()
        started = time.monotonic()
        with metered(meter):
            repair = space.repair(solution, block, menu.keys[chosen], effort)
        seconds.append(time.monotonic() - started)
        # The search counts only a quick proof. Here, any that comes within the work will do.
        proven.append(repair.proven or meter.work < config.work)
        solution = repair.solution

    plan = to_plan(indexed, solution.schedule())
    return {
        "size": source.group,
        "instance": source.name,
        **shape._asdict(),
        "throughput": throughput(instance, plan),
        "repair_s": np.mean(seconds),
        "proven": np.mean(proven),
        **figures(instance, plan),
    }


def _random_block(indexed: IndexedInstance, shape: Shape, rng: np.random.Generator) -> Block:
    stations = rng.choice(len(indexed.stations), shape.stations, replace=False)
    first = 1 + int(rng.integers(indexed.warehouse.periods - shape.periods + 1))
    last = first + shape.periods - 1
    return Block(stations=tuple(sorted(stations.tolist())), first=first, last=last)


def _figure(table: pd.DataFrame) -> "Figure":
    """The throughput of each shape, against the time of its repairs."""
    figure = panels(1, width=6)
    (panel,) = figure.axes
    for variety, rows in table.groupby("variety", sort=False):
        panel.plot(rows["repair_s"], rows["throughput"], "o", label=f"{variety} variety")
    for row in table.to_dict("records"):
        panel.annotate(
            f"{row['periods']} by {row['stations']}",
            xy=(row["repair_s"], row["throughput"]),
            xytext=(4, 3),
            textcoords="offset points",
            fontsize=7,
        )
    panel.set(title="Periods by stations", xlabel="seconds a repair", ylabel="throughput")
    panel.grid(alpha=GRID_ALPHA)
    one_legend(figure, panel)
    return figure
