"""The settings of a row of Table 4, and runs on them."""

from collections import Counter
from itertools import product
from typing import Any

import pandas as pd

import lto
from experiments.study import Case, SolvingConfig, Study
from experiments.tables import with_gaps

ASSORTMENTS = {
    "tiny": ([10], [3]),
    "small": ([20, 40], [5, 10]),
    "medium": ([50, 100], [7, 15]),
    "large": ([200, 500], [10, 25]),
}
SKEWS = (0.333, 0.067, 1.0)
ENERGY = "energy_kj"


def solve_rows(study: Study, config: SolvingConfig, left_out: dict[str, list[str]]) -> pd.DataFrame:
    """The instances of a size take its settings in turn, from the bare one."""
    cases, seen = [], Counter[str]()
    for source, instance in study.instances():
        setting = {} if source.folder else _setting(source.group, seen[source.group])
        seen[source.group] += 1
        if setting:
            instance = lto.generate(source.group, seed=source.seed, problem="energy", **setting)
        methods = (it for it in config.methods if source.group not in left_out.get(it, ()))
        cases += [Case(source, instance, {"method": method, **setting}) for method in methods]
    return with_gaps(study.solve(cases), ENERGY)


def _setting(size: str, turn: int) -> dict[str, Any]:
    settings = list(product(SKEWS, *ASSORTMENTS[size]))
    return dict(zip(("skew", "skus", "skus_per_pod"), settings[turn % len(settings)], strict=True))
