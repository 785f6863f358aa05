import numpy as np

import lto
from lto.lsns.sampling import sample_search
from lto.problems.totes.lsns.features import FEATURES
from lto.problems.totes.lsns.space import space_of


def test_samples_hold_every_feature():
    space = space_of(lto.generate("II-1", problem="totes"))
    rows = sample_search(space, "greedy", None, 10, np.random.default_rng(0))

    sampled_features = {column.partition("__")[0] for column in rows[0] if "__" in column}
    assert sampled_features == set(FEATURES)
    assert max(row["gain"] for row in rows) > 0
