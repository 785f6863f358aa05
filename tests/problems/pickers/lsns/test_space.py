import numpy as np
import pytest

import lto
from lto.lsns.sampling import sample_search
from lto.lsns.space import Size
from lto.problems.pickers.lsns.space import space_of
from lto.problems.pickers.problem import PROBLEM
from lto.runtime.monitor import Limits, Monitor
from tests.problems.pickers.builders import aisle


def test_a_menu_offers_the_anchors_own_orders_first_and_then_the_nearest():
    racks = [(5, "AA"), (50, "B"), (9, "C")]
    space = space_of(aisle(racks, ["B", "A", "C", "A"], robots=(0, 0, 0, 0)))
    solution = space.start("nearest", Monitor(Limits(), maximize=False))

    menu = space.menu(solution, anchor=3, size=Size(shape=0, scale=1))

    order_keys = [3, 1, 2, 0]
    rack_keys = [4, 6, 5]
    assert menu.keys.tolist() == order_keys + rack_keys


@pytest.mark.slow
def test_samples_hold_every_feature():
    space = PROBLEM.space(lto.generate("isg2", problem="pickers"))
    samples = sample_search(space, "nearest", None, 4, np.random.default_rng(0))

    # A feature has a column for each transform, which is named feature__transform.
    features = {column.partition("__")[0] for column in samples[0] if "__" in column}
    assert features == set(PROBLEM.features)
    assert max(sample["gain"] for sample in samples) > 0
