from dataclasses import replace
from pathlib import Path

import pytest

from lto.launching import validation
from lto.launching.choice import Candidate, Choice, ChoiceConfig, choice_metrics
from lto.launching.fitting import Fitter
from lto.launching.parallel import LOCAL
from lto.launching.validation import Validation, ValidationConfig
from lto.learn.fitting import grid_with
from lto.learn.model import Model, Term, read_model, write_model
from lto.learn.regressors import HOLISTIC
from lto.research.sources import Purpose, generated
from lto.runtime.plugins import NO_PLUGINS
from tests.launching.test_validation import sampling

FILE = Path("model.json")
SETTINGS = {"gamma": 0.003, "max_features": 2, "max_correlation": 0.9}
FITS = [
    Candidate(f"round {number}", Model("pods", {name: Term("linear", 1)}, "gain", SETTINGS), number)
    for number, name in enumerate(["idle", "visits"], start=1)
]
FITTER = Fitter(
    problem="pods",
    regressor=HOLISTIC,
    grid=grid_with({"max_features": [2, 5]}),
    seed=0,
    parallel=LOCAL,
    workers=1,
)


class Searches:
    """In place of searching, each fit reaches 1,000, or what `reached` has for its name."""

    def __init__(self):
        self.reached = {}
        self.asked = []
        self.grids = []

    def objectives(self, source, instance, searchers, settings, plugins):
        self.asked.append((source, list(searchers), settings.iterations))
        return {name: self.reached.get(name, 1000) for name in searchers}

    def fit(self, grid):
        self.grids.append(grid)
        return Model("pods", {"looks": Term("linear", 1)})


@pytest.fixture
def searches(monkeypatch):
    fake = Searches()
    monkeypatch.setattr(validation, "_objectives", fake.objectives)
    monkeypatch.setattr(Fitter, "fit", lambda fitter, samples, features: fake.fit(fitter.grid))
    return fake


def best_model(keys=None, taken=(), fits=FITS, **config):
    choice = Choice(keys or sampling(), ChoiceConfig(**config), NO_PLUGINS)
    return choice.best_model(fits, FITTER, None, taken, FILE)


@pytest.mark.parametrize(
    ("reached", "chosen", "feature", "percent"),
    [
        ({}, "cross-validated", "visits", 0),
        ({"round 1": 1003, "max_features=5": 1002}, "round 1", "idle", 0.3),
        ({"round 1": 999, "max_features=5": 1002}, "max_features=5", "looks", 0.2),
    ],
)
def test_the_best_search_wins_and_a_tie_goes_to_the_cross_validated_fit(
    searches, reached, chosen, feature, percent
):
    searches.reached = reached
    model = best_model()
    assert (model.training["choice"]["chosen"], list(model.terms)) == (chosen, [feature])
    assert choice_metrics(model) == {"over_cross_validated_percent": percent}
    [grid] = searches.grids
    assert (grid.gamma, grid.max_features, grid.max_correlation) == ([0.003], [5], [0.9])
    assert list(read_model(FILE).terms) == ["visits"], "Ctrl-C would have left this one"


def test_a_fraction_of_a_percent_shows_and_lower_may_be_better(searches, capsys):
    searches.reached = {"round 1": 997.5, "max_features=5": 1010}
    assert best_model(sampling("totes")).training["choice"]["chosen"] == "round 1"
    assert "round 1 1 997.5 0.25 ± 0.00% better chosen" in " ".join(capsys.readouterr().out.split())


def test_it_resumes_unless_its_inputs_have_changed(searches):
    searches.reached = {"round 1": 1003}
    model = best_model()
    write_model(model, FILE)
    searches.asked.clear()
    assert best_model() == model
    assert not searches.asked

    assert best_model(iterations=3).training["choice"]["iterations"] == 3
    write_model(model, FILE)
    other_first = FITS[0]._replace(model=replace(FITS[0].model, terms={}))
    assert best_model(fits=[other_first, FITS[1]]).terms == {}


@pytest.mark.parametrize(
    ("samples", "config", "is_wanted"),
    [(3000, {}, True), (2999, {}, False), (24, {"count": 2}, True), (21000, {"count": 0}, False)],
)
def test_few_samples_get_no_choice_unless_it_is_asked_for(samples, config, is_wanted):
    choice = Choice(sampling(samples=samples), ChoiceConfig(**config), NO_PLUGINS)
    assert choice.is_wanted == is_wanted


def test_its_instances_are_its_own(searches):
    keys = sampling()
    names = best_model(keys).training["choice"]["instances"]
    others = Validation(keys, ValidationConfig(count=100), NO_PLUGINS).names_of_instances(())
    for purpose in Purpose:
        others += [source.name for source in generated("pods", keys.size, 100, 0, purpose)]
    assert len(names) == 6
    assert set(names).isdisjoint(others)


def test_it_takes_a_users_unused_instances_or_none(searches, own_instances):
    keys = sampling(instances=Path("own"))
    model = best_model(keys, taken={"day 3", "day 7"})
    assert model.training["choice"]["instances"] == ["day 5", "day 8"]
    assert best_model(keys, taken={"day 3", "day 5", "day 7"}) == FITS[-1].model
