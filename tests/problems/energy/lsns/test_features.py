import numpy as np

import lto
from lto.lsns.sampling import sample_search
from lto.problems.energy.problem import PROBLEM


def test_samples_hold_every_feature():
    space = PROBLEM.space(lto.generate("medium", problem="energy"))
    rows = sample_search(space, "greedy", None, 10, np.random.default_rng(0))

    # A feature has a column for each of its transforms, named FEATURE__TRANSFORM.
    sampled = {column.partition("__")[0] for column in rows[0] if "__" in column}
    assert sampled == set(PROBLEM.features)
    assert max(row["gain"] for row in rows) > 0
