import numpy as np

from lto.lsns.sampling import sample_search
from lto.problems.sorting.problem import PROBLEM
from tests.problems.sorting.builders import generated


def test_samples_have_every_feature_and_no_loss():
    space = PROBLEM.space(generated("abc-10"))
    samples = sample_search(space, "dec", None, 6, np.random.default_rng(0))

    # A feature has a column for each transform, named FEATURE__TRANSFORM.
    features = {column.partition("__")[0] for column in samples[0] if "__" in column}
    assert features == set(PROBLEM.features)
    assert np.isfinite([list(sample.values()) for sample in samples]).all()

    gains = [sample["gain"] for sample in samples]
    assert min(gains) >= 0
    assert max(gains) > 0
