from lto.problems.sorting.annealer.run import SortingAnnealer
from tests.problems.sorting.builders import generated, solve, wave


def test_it_finds_a_plan_that_fits_from_a_start_that_does_not():
    # The rule gives the first piece to the larger order, and then needs a second point.
    instance = wave(["AAB", "AC"], "ACAAB", trips=(1,), robots=1)
    assert solve(instance, "anneal", start="rule").objective == 5


def test_ctrl_c_keeps_the_best_plan_so_far(monkeypatch):
    def press_ctrl_c(annealer):
        raise KeyboardInterrupt

    monkeypatch.setattr(SortingAnnealer, "end_round", press_ctrl_c)
    instance = generated("eq-20", seed=3)
    result = solve(instance, "anneal")

    assert result.stopped_by == "interrupt"
    assert result.plan == solve(instance, "dec").plan
