import pytest

import lto
from lto.problems.sorting.plan import Plan
from lto.problems.sorting.problem import PROBLEM
from tests.problems.sorting.brute_force import optimum
from tests.problems.sorting.builders import generated, random_wave, solve, wave, worked_example


@pytest.mark.slow
@pytest.mark.parametrize("method", PROBLEM.methods)
def test_plans_keep_every_rule_and_repeat(method):
    for seed in range(4):
        instance = random_wave(seed, orders=1 + 3 * seed)
        options = {"seed": seed, "lookahead": 1 + 2 * seed, "start": PROBLEM.starts[seed % 2]}
        if "exact" in method:
            options["iterations"] = 2

        result = solve(instance, method, **options)
        assert lto.check(instance, result.plan) == []
        assert result.bound <= result.objective == result.history[-1].objective
        assert solve(instance, method, **options).plan == result.plan


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_a_wave_without_pieces_has_an_empty_plan(method):
    assert solve(wave([""], "", trips=(1,), robots=1), method).plan == Plan()


@pytest.mark.parametrize("method", ["exact", "anneal"])
def test_the_optima_of_the_worked_example(method):
    assert solve(worked_example(robots=1), method).objective == 17
    assert solve(worked_example(robots=2), method).objective == 9


@pytest.mark.parametrize("seed", range(15))
def test_optima_and_bounds_agree_with_brute_force(seed):
    instance = random_wave(seed, points=4 - seed % 3)
    best = optimum(instance)
    if best is None:
        with pytest.raises(lto.InputError, match="no plan fits"):
            solve(instance, "exact")
        return

    exact = solve(instance, "exact")
    assert exact.bound == exact.objective == best
    annealed = solve(instance, "anneal")
    assert annealed.bound <= annealed.objective == best


@pytest.mark.parametrize(
    ("method", "iterations"),
    [
        ("anneal", 100_000),
        pytest.param("lto", 15, marks=pytest.mark.slow),
        pytest.param("random", 15, marks=pytest.mark.slow),
    ],
)
def test_a_search_starts_from_the_decomposition_and_improves_on_it(method, iterations):
    instance = generated("eq-20", seed=3)
    start = solve(instance, "dec").objective
    assert solve(instance, method, iterations=0).objective == start
    assert solve(instance, method, workers=2, iterations=iterations).objective < start


def test_a_method_says_when_its_best_needs_too_many_points():
    instance = wave(["AAB", "AC"], "ACAAB", trips=(1,), robots=1)
    with pytest.raises(lto.InputError, match=r"method=rule found no plan .* its best needs 2"):
        solve(instance, "rule")
