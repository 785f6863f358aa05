from dataclasses import replace

import pytest

import lto
from lto.problems.sorting.baselines.msa.decisions import OnlinePolicy
from tests.problems.sorting.builders import generated, solve, worked_example


@pytest.mark.parametrize(
    ("method", "pieces_in_sight"), [("msa", 8), ("msa-single", 8), ("rule", 1), ("rnd", 1)]
)
def test_an_online_method_cannot_see_past_its_lookahead(method, pieces_in_sight):
    # The two waves are alike up to the cut.
    cut = 30
    one = generated("abc-15", seed=1)
    other = replace(one, pieces=one.pieces[:cut] + one.pieces[cut:][::-1])
    decided_blind = cut + 1 - pieces_in_sight

    for_one = solve(one, method, lookahead=8).plan.deliveries
    for_other = solve(other, method, lookahead=8).plan.deliveries
    assert for_one[:decided_blind] == for_other[:decided_blind]
    assert for_one != for_other

    # A method that sees everything does tell them apart that early.
    offline_for_one = solve(one, "dec").plan.deliveries
    offline_for_other = solve(other, "dec").plan.deliveries
    assert offline_for_one[:decided_blind] != offline_for_other[:decided_blind]


def test_the_lookahead_counts_the_present_piece(monkeypatch):
    lengths = []
    choose = OnlinePolicy.choose

    def note_and_choose(policy, lookahead, scenarios):
        lengths.append(len(lookahead))
        return choose(policy, lookahead, scenarios)

    monkeypatch.setattr(OnlinePolicy, "choose", note_and_choose)
    solve(worked_example(), "msa", lookahead=3)

    # The first call only times a scenario.
    assert lengths == [1, 3, 3, 3, 3, 3, 3, 2, 1]


def test_looking_ahead_beats_the_rule():
    waves = [generated("abc-30", seed) for seed in range(3)]
    msa = sum(solve(instance, "msa").objective for instance in waves)
    rule = sum(solve(instance, "rule").objective for instance in waves)
    assert msa < 0.96 * rule


def test_the_rule_decides_once_time_has_run_out():
    instance = generated("abc-15")
    result = lto.solve(instance, method="msa", time_limit=0)
    assert result.plan == solve(instance, "rule").plan
    assert result.figures["mean_scenarios"] == 0
