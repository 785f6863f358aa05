"""What the report says of solved plans, against what the rules say of them."""

from dataclasses import replace

import numpy as np
import pytest

import lto
from lto.problems.pods.floor.traffic import loads_of
from lto.problems.pods.report import report
from lto.reporting.wording import Clock
from tests.problems.pods.builders import random_warehouse


def is_valid_with_fleet(instance, plan, robots):
    limited = replace(instance, warehouse=replace(instance.warehouse, robots=robots))
    return not lto.check(limited, plan)


def units_listed(sheet):
    quantity = sheet.header.index("Quantity")
    return sum(row[quantity] for row in sheet.rows)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_the_pages_figures_agree_with_the_rules(seed):
    instance = random_warehouse(seed)
    plan = lto.solve(instance, method="random", iterations=3, seed=seed).plan
    shown = report(instance, plan, Clock())
    traffic = shown.data["traffic"]

    loads = loads_of(instance, plan.moves)
    for intersection, peak in enumerate(np.max(traffic["peaks"], axis=0)):
        highest = loads.pods[loads.intersections == intersection].max(initial=0)
        assert peak == pytest.approx(highest, abs=0.01)
    assert np.sum(traffic["totals"]) == pytest.approx(loads.pods.sum(), rel=0.01)

    most_robots = max(traffic["robotsInUse"])
    assert is_valid_with_fleet(instance, plan, most_robots)
    if most_robots > 0:
        assert not is_valid_with_fleet(instance, plan, most_robots - 1)

    assert sum(map(units_listed, shown.sheets)) == sum(pick.quantity for pick in plan.picks)
