from itertools import combinations

import numpy as np
import pytest

from experiments.pods.errors import expected_choice, poisson_model


def test_the_expected_choice_is_the_mean_over_every_draw():
    judged, actual = np.random.default_rng(0).random((2, 6))
    winners = [max(draw, key=lambda k: judged[k]) for draw in combinations(range(6), 3)]

    assert expected_choice(judged, actual, budget=3) == pytest.approx(actual[winners].mean())


def test_the_poisson_model_agrees_with_a_simulation():
    gains = np.random.default_rng(0).poisson(0.24, (20_000, 100))
    best_of_a_hundred = gains.max(axis=1).mean()

    theory = poisson_model(0.24).set_index("power_of_ten")

    assert theory.loc[0, "exact"] == 0.24
    assert theory.loc[2, "exact"] == pytest.approx(best_of_a_hundred, abs=0.02)
    assert theory.loc[50, "formula"] == pytest.approx(30, abs=2)
