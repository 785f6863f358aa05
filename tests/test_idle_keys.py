"""A key that has no effect on the method gets a warning, and no other does."""

import warnings

import pytest

import lto
from lto.learn.model import Model
from tests.problems.test_contract import instance_of
from tests.support.commands import UNTRACKED

BLANK = Model("pods", terms={})


def warnings_of(function, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", lto.NoEffectWarning)
        function(*arguments, **options)
    return [str(its.message) for its in caught if its.category is lto.NoEffectWarning]


@pytest.mark.parametrize(
    ("name", "method", "options", "idle"),
    [
        ("pods", "anneal", {"search": {"tabu": {"fading": 0.5}}}, "search.tabu.fading has"),
        ("pods", "random", {"model": BLANK, "candidates": 3}, "candidates, model have"),
        ("pods", "lto", {"search": {"exploration": 0.5}}, "search.exploration has"),
        ("pods", "lto", {"anneal": {"first_temperature": 0.3}}, "anneal.first_temperature has"),
        ("pods", "lto", {"workers": 2, "split": "random"}, "split has"),
        ("pods", "lto", {"search": {"adaptive": {"greed": 1}}}, "search.adaptive.greed has"),
        ("pods", "adaptive", {"model": BLANK, "search": {"adaptive": {"greed": 1}}}, "model has"),
        ("sorting", "lto", {"workers": 2, "candidates": 3}, "workers, candidates have"),
        ("pods", "greedy", {"start": "greedy"}, "start has"),
        ("sorting", "dec", {"lookahead": 5, "seed": 3}, "seed, lookahead have"),
    ],
)
def test_a_key_without_effect_is_named(name, method, options, idle):
    found = warnings_of(lto.solve, instance_of(name), method=method, iterations=1, **options)
    assert found == [f"{idle} no effect on method={method}."]


def test_a_dotted_key_is_not_offered_in_place_of_itself():
    with pytest.raises(lto.InputError, match=r"nest the keys .* {'tabu': {'fading': "):
        lto.solve(instance_of("pods"), search={"tabu.fading": 0.5})


def test_the_size_of_a_shape_that_takes_no_turn_is_named():
    search = {"shapes": "short", "sizes": {"long": {"pods": 3}, "short": {"pods": 3}}}
    expected = ["search.sizes.long.pods has no effect on the shapes in search.shapes."]
    instance = instance_of("pods")
    assert warnings_of(lto.solve, instance, method="lto", iterations=0, search=search) == expected
    assert warnings_of(lto.collect, instance, samples=1, workers=1, search=search) == expected


@pytest.mark.parametrize(
    "options",
    [
        {"method": "lto", "model": BLANK, "search": {"shortlist": 3}, "workers": 1, "seed": 2},
        {"method": "enhanced", "candidates": 3, "multi_stop": False},
        {"method": "greedy", "start": "empty", "time_limit": 5, "search": {"growth": 1.05}},
        {"method": "random", "regions": 2, "model": BLANK, "workers": 1},
    ],
)
def test_keys_that_are_used_or_at_their_defaults_get_no_warning(options):
    assert warnings_of(lto.solve, instance_of("pods"), iterations=1, **options) == []


def test_restarts_need_two_workers():
    options = {"iterations": 1, "anneal": {"restarts": 3}}
    assert warnings_of(lto.solve, instance_of("pods"), workers=2, **options) == []
    assert warnings_of(lto.solve, instance_of("pods"), workers=1, **options) == [
        "anneal.restarts has no effect on a single worker."
    ]


def test_the_command_warns_and_goes_on(command, tiny):
    status, printed = command("solve", tiny, "method=greedy", "search.growth=1.2", UNTRACKED)
    assert status == 0
    assert "Warning: search.growth has no effect on method=greedy." in printed


def test_collecting_explores_as_much_as_is_set_but_only_with_a_model():
    options = {"instances": instance_of("pods"), "samples": 12, "workers": 1}
    always = {"exploration": 1}
    assert warnings_of(lto.collect, search=always, **options) == [
        "search.exploration has no effect on collecting without a model."
    ]
    explored, generated = (
        lto.collect(model=BLANK, search={"exploration": share}, **options) for share in (1, 0)
    )
    assert not explored.equals(generated)
