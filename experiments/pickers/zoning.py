"""Figure 7: pickers who keep to zones."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle

import numpy as np

from experiments.common.cases import Labels, Variant
from experiments.common.config import SolvingConfig, study_keys
from experiments.pickers.variants import compare_variants
from lto.keys import PositiveCount
from lto.problems.pickers.instance import Instance

# Keeps the farthest racks inside the last strip.
_MARGIN_M = 1e-6


@study_keys
class Config(SolvingConfig):
    """Each of `zones` is a number of strips along the aisles, and a number across them."""

    zones: list[tuple[PositiveCount, PositiveCount]]


def run(config: Config) -> None:
    """Solve each instance with each division into zones."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        for along, across in config.zones:
            labels: Labels = {"pickers": len(instance.pickers), "zones": f"{along}x{across}"}
            yield Variant(labels, zoned(instance, along, across))

    compare_variants("zoning", config, variants, columns=["walking_s"])


def zoned(instance: Instance, along: int, across: int) -> Instance:
    """Cut the floor into equal strips `along` the aisles and `across` them.

    The pickers take the zones that have racks in turn.
    """
    points = np.array([site.point for site in instance.racks.values()])
    shares = (points - points.min(axis=0)) / (np.ptp(points, axis=0) + _MARGIN_M)
    strips = (shares * (along, across)).astype(int).tolist()
    racks = {
        rack: site._replace(zone=f"Z{x}-{y}")
        for (rack, site), (x, y) in zip(instance.racks.items(), strips, strict=True)
    }

    zones = sorted({site.zone for site in racks.values()})
    pickers = {
        picker: site._replace(zone=zone)
        for (picker, site), zone in zip(instance.pickers.items(), cycle(zones))
    }
    return replace(instance, racks=racks, pickers=pickers)
