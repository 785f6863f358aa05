from dataclasses import replace

import numpy as np
import pytest

import lto
from lto.lsns.sampling import sample_search
from lto.problems.energy import PROBLEM
from lto.problems.energy.annealer.run import _appraised
from lto.problems.energy.annealer.state import chain_at, facts_of
from lto.problems.energy.baselines.matheuristic import repositioned
from lto.problems.energy.first_picking import first_picking
from lto.problems.energy.indexed import Floor, Wave
from lto.problems.energy.instance import Order
from lto.problems.energy.models.oracle import energy_j
from lto.problems.energy.parking import park_cheapest, park_nearest
from lto.runtime.monitor import Limits, Monitor
from tests.problems.energy.builders import corridor, optimum_kj, random_corridor, solve

BLIND = [it for it in PROBLEM.methods if it not in ("oracle", "wait-and-see")]


@pytest.mark.parametrize("seed", range(8))
def test_one_wave_against_brute_force(seed):
    instance = random_corridor(seed, waves=1)
    best = optimum_kj(instance)
    for method in ("oracle", "integrated", "anneal", "lto"):
        result = solve(instance, method)
        assert result.bound <= result.objective == best


@pytest.mark.parametrize(("seed", "waves"), [(0, 2), (1, 2), (2, 2), (3, 2), (4, 3), (5, 3)])
def test_the_oracle_against_brute_force(seed, waves):
    instance = random_corridor(seed, waves)
    result = solve(instance, "oracle")
    assert result.objective == result.bound == optimum_kj(instance)
    assert solve(instance, "two-phase").bound <= result.objective


@pytest.mark.parametrize("method", BLIND)
def test_the_second_wave_does_not_change_the_first(method):
    instance = replace(lto.generate("small", problem="energy", seed=1), demand={})
    first = {name: order for name, order in instance.orders.items() if order.wave == 1}
    other = replace(instance, orders={"new": Order(2, ("S20", "S19"))} | first)
    plans = (solve(it, method, iterations=2, scenarios=2).plan for it in (instance, other))
    one, two = ([row for row in it.rows if row.wave == 1] for it in plans)
    assert one == two
    assert len(one) > 10


def test_no_method_beats_the_oracle_on_tiny():
    instance = lto.generate("tiny", problem="energy", seed=2)
    oracle = solve(instance, "oracle")
    assert oracle.gap == 0
    assert oracle.objective <= min(solve(instance, method).objective for method in BLIND)


def test_two_phase_forgets_the_way_back():
    # Two pods at 1 m cost 4.8 kJ to fetch, and as much to return. One at 15 m costs 5.4, and 2.4.
    instance = corridor([1, 1, 15, 1], ["a", "b", "ab"], [["ab"]])
    found = {
        it: solve(instance, it).objective
        for it in ("two-phase", "integrated", "matheuristic", "fewest-visits")
    }
    assert found == {"two-phase": 9.6, "integrated": 7.8, "matheuristic": 7.8, "fewest-visits": 7.8}


def test_the_nearest_slot_can_be_the_wrong_one():
    instance = corridor([26, 100, 52], ["a", "b"], [["a", "b"]], (40, 52), capacity=1)
    result = solve(instance, "two-phase")
    # P1 takes the slot at 52, and leaves P2 a leg of 26 m. Their other choice costs 3.6 kJ.
    assert result.figures["parking_loss_kj"] == pytest.approx(3.2 + 6.0 - 3.6)


@pytest.mark.parametrize("method", ["anneal", "stochastic", "oracle"])
def test_the_pod_that_will_be_wanted_gets_the_near_slot(method):
    pods = ["a", "b", *"cdefgh"]
    instance = corridor([60, 61, *range(62, 68), 1], pods, [["ab"], ["b"]])
    result = solve(replace(instance, demand={"b": 1.0}), method)
    assert (1, "P2", "W1", "L9") in result.plan.visits
    assert result.objective < solve(instance, "two-phase").objective - 10


def test_repositioning_lowers_the_expected_energy_and_keeps_the_scenarios_valid():
    gains = []
    for seed in range(6):
        instance = lto.generate("large", problem="energy", seed=seed)
        wave, later = (Wave.of(instance, Floor(instance), orders) for orders in instance.arrivals)
        step = park_nearest(wave, first_picking(wave))
        future = park_nearest(later.after(step), first_picking(later.after(step)))
        before = energy_j([wave, later], [step, future])
        repositioned(wave, step, [future], Monitor(Limits(), maximize=False))
        gains.append(before - energy_j([wave, later], [step, future]))
        stays = future.picking.pod_station < 0
        assert (future.homes[stays] == step.homes[stays]).all()
        assert len({*step.homes}) == len({*future.homes}) == len(instance.pods)
    assert min(gains) >= 0 < max(gains)


def test_waiting_brings_like_orders_together():
    instance = corridor([1, 1], ["a", "b"], [["a", "b"], ["b", "a"]])
    result = solve(instance, "wait-and-see")
    assert (result.objective, result.bound, result.figures["waves_waited"]) == (9.6, None, 1)
    assert solve(instance, "oracle").objective == 19.2


@pytest.mark.parametrize("seed", range(6))
def test_the_annealers_parking_is_an_optimal_assignment(seed):
    instance = lto.generate("large", problem="energy", seed=seed)
    wave = Wave.of(instance, Floor(instance), instance.arrivals[0])
    picking = first_picking(wave)
    chain = chain_at(wave, facts_of(wave, wave.energies), picking, np.random.default_rng(0))
    assert _appraised(chain).best_cost[0] == wave.energy_j(park_cheapest(wave, picking))


@pytest.mark.parametrize(
    ("pods", "orders", "settings", "message"),
    [
        (["a", "a"], ["a"] * 3, {}, "it has 3 orders, and the stations hold 2"),
        (
            ["abc", "a"],
            ["abc", "a"],
            {"balance_lines": 1},
            "there is no .* within balance_lines, 1",
        ),
        (["ab"], ["a", "b"], {}, "there is no .* a pod visits only one station"),
    ],
)
def test_a_wave_without_a_plan_is_refused(pods, orders, settings, message):
    instance = corridor([1, 2], pods, [["a"], orders], (0, 9), capacity=1, **settings)
    with pytest.raises(lto.InputError, match=f"wave 2: {message}"):
        solve(instance, "anneal")


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_empty_waves_cost_nothing(method):
    assert solve(corridor([1], ["a"], [[], ["a"], []]), method).objective == 4.8
    assert solve(corridor([1], ["a"], [["a"], []]), method).objective == 4.8
    assert solve(corridor([1], ["a"], [[]]), method).gap == 0


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_there_is_a_plan_without_any_time(method):
    instance = lto.generate("small", problem="energy")
    assert lto.check(instance, lto.solve(instance, method=method, time_limit=0).plan) == []


def test_the_oracle_refuses_a_large_instance():
    with pytest.raises(lto.InputError, match="up to 150,000 choices"):
        solve(lto.generate("large", problem="energy"), "oracle")


def test_samples_hold_every_feature():
    space = PROBLEM.space(lto.generate("medium", problem="energy"))
    rows = sample_search(space, "greedy", None, 10, np.random.default_rng(0))
    assert {name.split("__")[0] for name in rows[0] if "__" in name} == set(PROBLEM.features)
    assert max(row["gain"] for row in rows) > 0
