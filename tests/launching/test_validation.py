from pathlib import Path

import numpy as np
import pytest

import lto
from lto.launching import validation
from lto.launching.collection import Sampling
from lto.launching.parallel import LOCAL
from lto.launching.validation import Validation, ValidationConfig, validation_metrics
from lto.learn.model import Model, Term
from lto.research.sources import Purpose, generated, problem_defaults
from lto.runtime.plugins import NO_PLUGINS
from lto.runtime.search_settings import SearchSettings

MODEL = Model("pods", {"fitting_units": Term("linear", 1)})


def sampling(problem="pods", **keys):
    defaults = problem_defaults(problem)
    usual = {"samples": 6000, "size": defaults.training_sizes[:1], "instances": None, "seed": 0}
    rest = {"model": None, "workers": 1, "out": Path("t"), "track": False}
    return Sampling(problem=defaults, parallel=LOCAL, **usual | rest | keys)


@pytest.fixture
def searches(monkeypatch):
    """In place of searching, the trained model reaches 110 on each instance, and its rivals 100."""
    asked = []

    def objectives(source, instance, searchers, settings, plugins):
        asked.append((source, list(searchers), settings.iterations))
        return {name: 110 if name == "trained" else 100 for name in searchers}

    monkeypatch.setattr(validation, "_objectives", objectives)
    return asked


@pytest.mark.parametrize(("problem", "percent"), [("pods", 10), ("totes", -10)])
def test_better_is_higher_whichever_way_the_objective_goes(searches, capsys, problem, percent):
    leads = Validation(sampling(problem), ValidationConfig(), NO_PLUGINS).run(MODEL, [])
    assert validation_metrics(leads) == {
        "over_random_percent": percent,
        "over_random_interval": 0,
        "over_shipped_percent": percent,
        "over_shipped_interval": 0,
    }
    words = "better" if percent > 0 else "worse"
    assert f"random 100 10.0 ± 0.0% {words} established" in " ".join(
        capsys.readouterr().out.split()
    )


@pytest.mark.parametrize(("samples", "repairs"), [(6000, 600), (24, 8)])
def test_its_work_follows_the_samples(searches, samples, repairs):
    Validation(sampling(samples=samples), ValidationConfig(), NO_PLUGINS).run(MODEL, [])
    assert sum(len(searchers) * iterations for _, searchers, iterations in searches) == repairs
    assert all(source.seed % 2 for source, _, _ in searches), "training takes the even seeds"


@pytest.mark.slow
def test_it_searches_unused_instances_as_solve_would(own_instances, capsys, monkeypatch):
    # From the usual start, so few repairs would leave every search level.
    monkeypatch.setattr("lto.problems.base.Problem.usual_start", lambda problem, method: "empty")
    search = SearchSettings(first_scale=0.5)
    keys = sampling(instances=Path("own"), seed=3, search=search)
    config = ValidationConfig(iterations=2)
    leads = Validation(keys, config, NO_PLUGINS).run(MODEL, trained_on={"day 3", "day 7"})
    assert "2 of your instances that it was not trained on: day 5, day 8" in capsys.readouterr().out

    percents = []
    for name in ("day 5", "day 8"):
        instance = lto.read_instance(f"own/{name}")
        options = {"iterations": 2, "seed": 3, "workers": 1, "search": {"first_scale": 0.5}}
        trained = lto.solve(instance, method="lto", model=MODEL, **options).objective
        random = lto.solve(instance, method="random", **options).objective
        percents.append(100 * (trained / random - 1))
    assert any(percents)
    assert leads["random"].mean == pytest.approx(np.mean(percents))


def test_it_keeps_away_from_the_instances_of_an_evaluation(searches):
    config = sampling()
    Validation(config, ValidationConfig(count=8, iterations=1), NO_PLUGINS).run(
        MODEL, trained_on=()
    )
    evaluated = generated("pods", config.size, 100, config.seed, Purpose.EVALUATION)
    seeds = {source.seed for source, _, _ in searches}
    assert len(seeds) == 8
    assert seeds.isdisjoint(source.seed for source in evaluated)
