"""Figure 7: pickers who keep to zones."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from pydantic import with_config

from experiments.pickers.variants import compare
from experiments.study import Labels, SolvingConfig
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.problems.pickers.instance import Instance


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    zones: list[tuple[PositiveCount, PositiveCount]]


def run(config: Config) -> None:
    def variants(instance: Instance) -> Iterator[tuple[Labels, Instance]]:
        for along, across in config.zones:
            labels = {"pickers": len(instance.pickers), "zones": f"{along}x{across}"}
            yield labels, zoned(instance, along, across)

    compare(__name__, config, variants, ["walking_s"])


def zoned(instance: Instance, along: int, across: int) -> Instance:
    """Equal strips along the aisles and across them. The pickers are dealt out in turn."""
    points = np.array([site.point for site in instance.racks.values()])
    cells = (points - points.min(axis=0)) / (np.ptp(points, axis=0) + 1e-6) * (along, across)
    zones = [f"Z{x}-{y}" for x, y in cells.astype(int).tolist()]
    names, turns = sorted({*zones}), enumerate(instance.pickers.items())
    racks = {
        k: it._replace(zone=z) for (k, it), z in zip(instance.racks.items(), zones, strict=True)
    }
    pickers = {k: it._replace(zone=names[turn % len(names)]) for turn, (k, it) in turns}
    return replace(instance, racks=racks, pickers=pickers)
