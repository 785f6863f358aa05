"""Table 9: what larger neighbourhoods cost and bring, when they are drawn at random."""

import time
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from pydantic import with_config

from experiments.figures import one_legend, panels
from experiments.study import StudyConfig, studying
from experiments.tables import means
from lto.arrays import ints
from lto.errors import InputError
from lto.files.documents import STRICT
from lto.keys import NonNegative, PositiveCount
from lto.lsns.filling import fill_at_random
from lto.lsns.space import Size
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace
from lto.problems.pods.plan import figures, throughput
from lto.runtime.effort import Effort

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Pair = tuple[PositiveCount, PositiveCount]
COLUMNS = ("throughput", "repair_s", "proven", "utilization", "picks_per_visit")


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(StudyConfig):
    blocks: list[Pair]
    variety: dict[str, Pair]
    iterations: PositiveCount
    work: NonNegative


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        cases = list(product(study.instances(), config.blocks, config.variety))
        if not cases:
            raise InputError("blocks and variety each need an entry")
        calls = ((instance, *block, variety, config) for (_, instance), block, variety in cases)
        runs = pd.DataFrame(study.compute(_search, calls))
        runs.insert(0, "instance", [source.name for (source, _), *_ in cases])
        runs.insert(0, "size", [source.group for (source, _), *_ in cases])
        table = means(runs, ["size", "periods", "stations", "variety"], COLUMNS)
        study.publish(table, _trade_off(table.reset_index()), runs=runs)


def _search(
    instance: Instance, periods: int, stations: int, variety: str, config: Config
) -> dict[str, object]:
    layout, rng = IndexedInstance(instance), np.random.default_rng(config.seed)
    if stations > len(layout.stations) or periods > layout.floor.periods:
        raise InputError(f"an instance has no block of {periods} periods at {stations} stations")
    space, bookings, repairs = PodSpace(layout), Solution(layout), []
    for _ in range(config.iterations):
        team = np.sort(rng.choice(len(layout.stations), stations, replace=False))
        first = 1 + int(rng.integers(layout.floor.periods - periods + 1))
        block = Block(tuple(team.tolist()), first, first + periods - 1)
        menu = space.menu(bookings, block, Size(shape=0, scale=1.0))
        keys = menu.keys[fill_at_random(replace(menu, quotas=ints(config.variety[variety])), rng)]
        started = time.monotonic()
        bookings, _, proven = space.repair(bookings, block, keys, Effort(config.work))
        repairs.append((time.monotonic() - started, proven))
    plan, (repair_s, proven_share) = layout.to_plan(bookings.schedule()), np.mean(repairs, axis=0)
    about = {"periods": periods, "stations": stations, "variety": variety}
    about |= {"throughput": throughput(instance, plan), "repair_s": repair_s}
    return about | {"proven": proven_share, **figures(instance, plan)}


def _trade_off(table: pd.DataFrame) -> "Figure":
    figure, ((panel,),) = panels(1, 1, width=6)
    for variety, rows in table.groupby("variety", sort=False):
        panel.plot(rows["repair_s"], rows["throughput"], "o", label=f"{variety} variety")
    for row in table.itertuples():
        name, place = f"{row.periods} by {row.stations}", (row.repair_s, row.throughput)
        panel.annotate(name, place, (4, 3), textcoords="offset points", fontsize=7)
    panel.set(title="Periods by stations", xlabel="seconds a repair", ylabel="throughput")
    panel.grid(alpha=0.3)
    one_legend(figure, panel)
    return figure
