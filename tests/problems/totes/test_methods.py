from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

import lto
from lto.lsns.sampling import sample_search
from lto.problems.totes import PROBLEM
from lto.problems.totes.generate import Shape, draw
from tests.problems.totes.builders import optimum, racks, random_racks, solve


def test_robots_work_while_totes_go_round_so_the_papers_lb2_is_no_bound():
    instance = racks([(10, 0, 1, 1), (-10, 0, 1, 1)], ["A", "B"])
    result = solve(instance, "exact")
    assert (optimum(instance), result.objective, result.bound) == (70, 70, 70)
    assert solve(instance, "rules").bound == 36


@pytest.mark.parametrize(
    ("seed", "totes"), [*((k, 2) for k in range(10)), (10, 3), (11, 3), (12, 3)]
)
def test_optima_by_brute_force(seed, totes):
    instance = random_racks(seed, totes)
    if totes > 2:  # Brute force takes a minute for two robots.
        instance = replace(instance, robots={"R1": instance.robots["R1"]})
    best, exact = optimum(instance), solve(instance, "exact")
    assert (exact.objective, exact.bound) == (best, best)
    annealed = solve(instance, "anneal")
    assert annealed.bound <= best == annealed.objective


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_plans_keep_every_rule_where_orders_share_totes(method):
    solved = 0
    for seed in range(12):
        instance = random_racks(seed, totes=7, orders=4, shared=True)
        with suppress(lto.InputError):
            result = solve(
                instance, method, **({"iterations": 2} if method in ("exact", "mpmd") else {})
            )
            solved += lto.check(instance, result.plan) == [] and result.bound <= result.objective
    assert solved >= 10


def test_a_shared_tote_is_picked_once_at_a_station():
    stations = [(1, 2, 8), (3, 2, 8)]
    for method in ("anneal", "exact"):
        result = solve(racks([(5, 0, 1, 10)], ["A", "A"], stations=stations), method)
        assert (result.objective, len(result.plan.picks)) == (29, 1)
        result = solve(racks([(5, 0, 1, 10)], ["A", "A", "A"], stations=stations), method)
        assert (result.objective, len(result.plan.picks)) == (39, 2)


def test_a_chain_of_shared_totes_is_untangled():
    # Only a walk along the chain keeps two orders open, and the first tote is in its middle.
    totes = [(k + 1, 0, 1, 3) for k in range(7)]
    instance = racks(totes, ["FD", "DB", "BA", "AC", "CE", "EG"], stations=[(2, 2, 8)])
    for method in ("rules", "greedy", "anneal"):
        assert lto.check(instance, solve(instance, method).plan) == []


@pytest.mark.parametrize(
    ("orders", "message"),
    [
        (["A", "A", "A"], "3 orders need it, and the stations hold 2"),
        (["AB", "BC", "CA"], "found no"),
    ],
)
def test_orders_that_cannot_all_be_open_are_refused(orders, message):
    instance = racks([(1, 0, 1, 1)] * 3, orders, stations=[(2, 2, 8)])
    with pytest.raises(lto.InputError, match=message):
        solve(instance, "anneal")


def test_one_robot_takes_totes_back_while_it_fetches_the_next():
    instance = racks([(50, 0, 1, 1)] * 3, ["A", "B", "C"], capacity=1, conveyor_s=2)
    assert (solve(instance, "greedy").objective, solve(instance, "anneal").objective) == (550, 359)


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_no_orders_need_no_time(method):
    result = solve(racks([(1, 0, 1, 1)], []), method)
    assert (result.objective, result.gap) == (0, 0)


@pytest.mark.parametrize("method", ["anneal", "rmha", "lto", "random", "mpmd"])
def test_a_search_beats_its_start_and_repeats_exactly(method):
    instance = draw(Shape(4, 4, 9, 4, 3, 2), np.random.default_rng(3))
    options = {"iterations": 4} if method == "mpmd" else {}
    first, again = (solve(instance, method, **options) for _ in range(2))
    assert first.plan == again.plan
    assert first.objective < first.history[0].objective


def test_exact_refuses_a_large_instance():
    with pytest.raises(lto.InputError, match="up to 40 totes"):
        solve(lto.generate("III-2", problem="totes"), "exact")


def test_samples_hold_every_feature():
    space = PROBLEM.space(lto.generate("II-1", problem="totes"))
    rows = sample_search(space, "greedy", None, 10, np.random.default_rng(0))
    assert {name.split("__")[0] for name in rows[0] if "__" in name} == set(PROBLEM.features)
    assert max(row["gain"] for row in rows) > 0
