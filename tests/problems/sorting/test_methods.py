from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import lto
from lto.lsns.sampling import sample_search
from lto.problems.sorting import PROBLEM
from lto.problems.sorting.indexed import IndexedInstance
from lto.problems.sorting.online.decisions import Decisions
from lto.problems.sorting.pieces_to_orders import Belt
from lto.problems.sorting.plan import Plan
from tests.problems.sorting.builders import (
    every_seating,
    every_sharing,
    first_come_first_served,
    optimum,
    random_wave,
    solve,
    spreads,
    wave,
    worked_example,
)


def owners_of(result):
    return [delivery.order for delivery in result.plan.deliveries]


def total_spread(owners):
    return sum(last - first + 1 for first, last in spreads(owners).values())


def test_the_worked_example():
    example = worked_example()
    sharings = list(every_sharing(example))
    assert min(map(total_spread, sharings)) == 10
    assert 13 in map(total_spread, sharings)
    tightest = [owners for owners in sharings if total_spread(owners) == 10]
    travels = [sorted({*map(sum, every_seating(example, owners))})[:2] for owners in tightest]
    assert [20, 22] in travels
    staged = solve(example, "dec-exact")
    assert (staged.figures["total_spread"], staged.objective) in ((10, 17), (10, 19))
    assert solve(example, "dec").figures.items() >= {"total_spread": 10, "travel": 20}.items()
    for method in ("exact", "anneal"):
        assert [solve(worked_example(robots), method).objective for robots in (1, 2)] == [17, 9]


@pytest.mark.parametrize("seed", range(15))
def test_optima_and_bounds_agree_with_brute_force(seed):
    instance = random_wave(seed, points=4 - seed % 3)
    if (best := optimum(instance)) is None:
        with pytest.raises(lto.InputError, match="no plan fits"):
            solve(instance, "exact")
        return
    exact, annealed = solve(instance, "exact"), solve(instance, "anneal")
    assert (exact.objective, exact.bound, annealed.objective) == (best, best, best)
    assert annealed.bound <= best


@pytest.mark.parametrize("seed", range(8))
def test_each_exact_stage_is_optimal(seed):
    instance = random_wave(seed)
    result = solve(instance, "dec-exact")
    assert result.figures["total_spread"] == min(map(total_spread, every_sharing(instance)))
    assert result.figures["travel"] == min(map(sum, every_seating(instance, owners_of(result))))


@pytest.mark.parametrize("seed", range(8))
def test_no_choice_of_robots_beats_the_first_that_is_back(seed):
    instance = random_wave(seed, orders=3)
    result, robots = solve(instance, "dec"), instance.warehouse.robots
    trips = [instance.points[delivery.point] for delivery in result.plan.deliveries]

    def makespan(choices):
        back, slot = [0] * robots, 0
        for robot, trip in zip(choices, trips, strict=True):
            slot = max(slot + 1, back[robot])
            back[robot] = slot + trip
        return slot

    best = min(map(makespan, product(range(robots), repeat=len(trips))))
    assert result.objective == best == first_come_first_served(trips, robots)


@pytest.mark.parametrize("seed", range(20))
def test_tightest_spreads_agree_with_brute_force(seed):
    instance = random_wave(seed, orders=8)
    layout, pieces = IndexedInstance.of(instance), instance.pieces

    def tightest(lines):
        runs = (pieces[a:b] for a in range(len(pieces)) for b in range(a, len(pieces) + 1))
        return min(len(run) for run in runs if all(run.count(s) >= n for s, n in lines.items()))

    found = Belt.of(layout.floor.demand, layout.sequence).tightest_spreads()
    assert found.tolist() == [tightest(lines) for lines in instance.orders.values()]


def test_the_rule_prefers_open_orders_then_large_ones_and_takes_the_nearest_point():
    result = solve(wave(["AB", "ACC", "BD"], "DABACBC", (5, 3, 9), robots=1), "rule")
    assert owners_of(result) == ["O3", "O2", "O3", "O1", "O2", "O1", "O2"]
    assert [row.point for row in result.plan.deliveries[:4]] == ["C2", "C1", "C2", "C2"]


def test_the_left_edge_gives_the_nearest_point_to_the_most_pieces():
    instance = wave(["AA", "BBB"], "ABBBA", (1, 5), robots=1)
    assert [solve(instance, m).figures["travel"] for m in ("heu-rnd", "dec-le")] == [17, 13]


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_plans_keep_every_rule_and_repeat(method):
    for seed in range(4):
        instance = random_wave(seed, orders=1 + 3 * seed)
        options = {"seed": seed, "lookahead": 1 + 2 * seed, "start": PROBLEM.starts[seed % 2]}
        options |= {"iterations": 2} if "exact" in method else {}
        result = solve(instance, method, **options)
        assert lto.check(instance, result.plan) == []
        assert result.bound <= result.objective == result.history[-1].objective
        assert solve(instance, method, **options).plan == result.plan
    assert solve(wave([""], "", (1,), robots=1), method).plan == Plan()


@pytest.mark.parametrize("method", ["anneal", "lto", "random"])
def test_a_search_improves_on_the_decomposition(method):
    instance = lto.generate("eq-20", seed=3, problem="sorting")
    found = solve(instance, method, workers=2, iterations=100_000 if method == "anneal" else 15)
    assert found.objective < solve(instance, "dec").objective
    assert solve(instance, method, iterations=0).objective == solve(instance, "dec").objective


def test_too_few_points_are_named_as_the_cause():
    with pytest.raises(lto.InputError, match="2 orders must be open at piece 2"):
        solve(wave(["AC", "BD"], "ABCD", (1,), robots=1), "anneal")
    tight = wave(["AAB", "AC"], "ACAAB", (1,), robots=1)
    with pytest.raises(lto.InputError, match=r"method=rule found no plan .* its best needs 2"):
        solve(tight, "rule")
    assert solve(tight, "anneal", start="rule").objective == 5


def test_a_large_wave_is_refused_by_the_exact_methods():
    with pytest.raises(lto.InputError, match="method=exact is for small waves"):
        solve(lto.generate("abc-300", problem="sorting"), "exact")


@pytest.mark.parametrize("method", ["msa", "msa-single", "rule", "rnd"])
def test_an_online_method_cannot_see_past_its_lookahead(method):
    instance, cut, lookahead = lto.generate("abc-15", seed=1, problem="sorting"), 30, 8
    other = replace(instance, pieces=instance.pieces[:cut] + instance.pieces[cut:][::-1])
    blind = cut + 1 - (lookahead if "msa" in method else 1)
    plans = (solve(it, method, lookahead=lookahead).plan.deliveries for it in (instance, other))
    one, two = plans
    assert one[:blind] == two[:blind]
    assert one != two
    assert (
        solve(instance, "dec").plan.deliveries[:blind]
        != solve(other, "dec").plan.deliveries[:blind]
    )


def test_the_lookahead_counts_the_present_piece(monkeypatch):
    seen, choose = [], Decisions.choose
    monkeypatch.setattr(
        Decisions, "choose", lambda *a, **k: seen.append(len(a[1])) or choose(*a, **k)
    )
    solve(worked_example(), "msa", lookahead=3)
    assert seen == [1] + [3] * 6 + [2, 1]  # The first call only times a scenario.


def test_looking_ahead_beats_the_rule():
    waves = [lto.generate("abc-30", seed=seed, problem="sorting") for seed in range(3)]
    msa, rule = (sum(solve(it, m).objective for it in waves) for m in ("msa", "rule"))
    assert msa < 0.96 * rule


def test_msa_follows_the_rule_once_time_has_run_out():
    instance = lto.generate("abc-15", problem="sorting")
    result = lto.solve(instance, method="msa", time_limit=0)
    assert (result.plan, result.figures["mean_scenarios"]) == (solve(instance, "rule").plan, 0)


@pytest.mark.parametrize("method", ["msa", "msa-single", "rule", "rnd"])
def test_a_sorter_decides_piece_by_piece_as_solve_does(method):
    instance = lto.generate("eq-10", problem="sorting")
    sorter = lto.Sorter(instance.orders, instance.points, 5, method=method, scenarios=5, seed=4)
    pieces = instance.pieces
    rows = tuple(sorter.place(sku, pieces[k + 1 : k + 6]) for k, sku in enumerate(pieces))
    assert rows == solve(instance, method, lookahead=6, seed=4).plan.deliveries


def test_a_sorter_keeps_its_state_when_it_refuses_a_piece():
    sorter = lto.Sorter({"O": {"a": 2}, "N": {"b": 1}}, {"C": 3}, robots=1)
    assert sorter.place("a") == (1, "O", "C", 1, 1)
    for sight, cause in ((["b"], "gridlock"), (["x"], "lack 0"), (["a", "a"], "lack 1")):
        with pytest.raises(lto.InputError, match=cause):
            sorter.place(sight[0], sight[1:])
    assert [sorter.place(sku)[1::3] for sku in "ab"] == [("O", 4), ("N", 7)]
    with pytest.raises(lto.InputError, match="method"):
        lto.Sorter({}, {}, robots=1, method="dec")


def test_features_are_finite_and_complete():
    space = PROBLEM.space(lto.generate("abc-10", problem="sorting"))
    rows = sample_search(space, "dec", None, 6, np.random.default_rng(0))
    assert {key.split("__")[0] for key in rows[0] if "__" in key} == set(PROBLEM.features)
    assert np.isfinite([[*row.values()] for row in rows]).all()
    assert min(row["gain"] for row in rows) >= 0 < max(row["gain"] for row in rows)


def test_a_huge_wave_tries_only_some_runs_and_its_bound_still_holds():
    instance = lto.generate("abc-2500", problem="sorting")
    layout = IndexedInstance.of(instance)
    belt = Belt.of(layout.floor.demand, layout.sequence)
    assert (belt.least_spreads() < belt.tightest_spreads()).any()
    dec, rule = solve(instance, "dec"), solve(instance, "rule")
    assert dec.bound <= dec.objective < rule.objective
