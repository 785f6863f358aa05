"""All that the commands know of pods: how to read, write, check, solve and report them."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from lto.problems.base import Problem
from lto.problems.method_keys import SEARCHES
from lto.problems.outline import NamesIn, shipped_problem
from lto.problems.pods import KEYS, METHODS, SolveKeys, tables
from lto.problems.pods.check import check
from lto.problems.pods.generate import generate
from lto.problems.pods.instance import Instance
from lto.problems.pods.keys_used import keys_used
from lto.problems.pods.plan import Plan, figures, throughput

# It needs numba, which most commands do without.
_FEATURES = "lto.problems.pods.lsns.features"


def _has_regions(keys: SolveKeys) -> bool:
    return keys.regions > 1


def _advice(figures: Mapping[str, float], folder: Path) -> list[str]:
    """What to tell the user about the plan in `folder`, whose summary has these figures."""
    if not figures["unserved_orders"]:
        return []
    return [f"{folder / 'unserved.csv'} says why each order is left out."]


PROBLEM: Problem[Instance, Plan, SolveKeys] = replace(
    shipped_problem(
        Instance.problem,
        keys=KEYS,
        planners=METHODS,
        keys_used=keys_used,
        tables=tables,
        generate=generate,
        check=check,
        objective_name="throughput",
        objective=throughput,
        figures=figures,
        features=NamesIn(_FEATURES, "FEATURES"),
        starts=("empty", "greedy", "beam"),
    ),
    maximize=True,
    label="promise",
    method_starts=dict.fromkeys((*SEARCHES, "domain"), "beam"),
    feature_sets={"paper": NamesIn(_FEATURES, "PAPER_FEATURES")},
    solves_in_parts=_has_regions,
    advice=_advice,
)
