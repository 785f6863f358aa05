"""The label promise, and the squared loss that it is fitted by."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.linear_model import Lasso

from lto import HolisticRegressor
from lto.arrays import ints
from lto.learn.fitting import Grid, fit_model
from lto.learn.losses import SquaredLoss
from lto.learn.promise import promise_of, within_instances
from tests.learn.test_regression import planted

GRID = Grid(gamma=[0.0], max_features=[2], max_correlation=[1], label=None, folds=2)


def test_promise_is_the_root_of_a_gain_over_its_instances_usual_one():
    # With the loss as 0, the means are 2 and 6, and 4 for all. Half of that is added to each.
    promise = promise_of(np.array([4.0, -3, 2, 10]), instances=ints([0, 0, 1, 1]))
    assert promise**2 == pytest.approx([4 / 4, 0, 2 / 8, 10 / 8])


def test_where_nothing_is_gained_nothing_has_promise():
    assert promise_of(np.array([0.0, -1]), instances=ints([0, 1])).tolist() == [0, 0]


def test_each_instances_mean_is_taken_off():
    centred = within_instances(np.array([1.0, 30, 3, 10]), instances=ints([0, 2, 0, 2]))
    assert centred.tolist() == [-1, 10, 1, -10]


@pytest.mark.parametrize("gamma", [0.001, 0.3, 9])
def test_the_squared_loss_is_the_lassos(gamma):
    X, y, _ = planted(samples=100, columns=6)
    X /= np.sqrt(np.mean(X**2, axis=0))
    X[:, 5] = 0
    lasso = Lasso(gamma, fit_intercept=False, tol=1e-12, max_iter=10**5).fit(X, y)
    loss = SquaredLoss(gamma)
    coefficients = loss.fit_exactly(X, y)

    assert coefficients == pytest.approx(lasso.coef_, abs=1e-6)
    error = np.mean((y - lasso.predict(X)) ** 2)
    assert loss.of(X, y, coefficients) == pytest.approx(error / 2 + gamma * abs(lasso.coef_).sum())


@pytest.mark.parametrize(("loss", "expected"), [("absolute", 0), ("squared", 2)])
def test_the_absolute_loss_follows_the_median_and_the_squared_one_the_mean(loss, expected):
    regressor = HolisticRegressor(gamma=0, loss=loss).fit(np.ones((5, 1)), [0, 0, 0, 0, 10])
    assert regressor.coef_ == pytest.approx([expected])


def rare_gains(pairs=1200, instances=6):
    """An anchor's `room` and the elements' `fit` make a gain likelier, and nothing else does.

    But the `floor` is larger where gains are, and anchors with room offer elements that fit less.
    """
    rng = np.random.default_rng(0)
    instance = np.arange(2 * pairs) * instances // (2 * pairs)
    room = rng.random(pairs).repeat(2)
    fit = rng.random(2 * pairs) - 2 * room
    chance = 0.05 + 0.6 * room + 0.2 * fit
    scale = 3.0**instance
    columns = {
        "instance": instance,
        "alternative": np.arange(2 * pairs) % 2 == 1,
        "gain": scale * (rng.random(pairs).repeat(2) < chance),
        "room__linear": room,
        "fit__linear": fit,
        "floor__linear": scale,
        "noise__linear": rng.random(2 * pairs),
    }
    return pd.DataFrame(columns)


def test_the_effects_of_anchors_and_elements_show_in_rare_gains_of_any_scale():
    samples = rare_gains()
    assert (samples["gain"] == 0).mean() > 0.7
    model = fit_model(samples, "toy", GRID.with_label("promise"), seed=0, workers=1)

    # A unit of fit makes a gain likelier by 0.2, and so does one of room, with its usual fit.
    gains = samples["gain"].to_numpy()
    promise = promise_of(gains, samples["instance"].to_numpy())
    effect = 0.2 * promise[gains > 0].mean()
    coefficients = {name: term.coefficient for name, term in model.terms.items()}
    assert model.label == "promise"
    assert coefficients == pytest.approx({"room": effect, "fit": effect}, rel=0.25)


def test_a_label_that_is_set_wins_over_the_problems():
    assert GRID.with_label("promise").label == "promise"
    assert replace(GRID, label="value").with_label("promise").label == "value"
