"""The compact repair. `test_repair` holds it to the optimum."""

from itertools import pairwise

import numpy as np
import pytest

import lto
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_schedule
from lto.problems.pods.indexed.matches import Matches, pressure_on_pods
from lto.problems.pods.indexed.schedule import is_station
from lto.problems.pods.lsns.compact import run
from lto.problems.pods.lsns.compact.run import PRICES, CompactRepairer
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.preferences import ON_TIME, punctuality
from lto.runtime.effort import Effort
from tests.problems.pods.builders import TWO_STATIONS, solve, trip, warehouse
from tests.problems.pods.lsns.builders import plan_of, solution_of
from tests.problems.pods.rolling.builders import random_shift

FIRST_SLOT = Block(stations=(0,), first=1, last=1)


def repairer_of(indexed):
    return CompactRepairer(indexed, Matches.of(indexed))


def repaired(before, block, orders, pods):
    """The plan after a repair for the orders and pods with these ids."""
    indexed = before.indexed
    orders = [indexed.orders.index(order) for order in orders]
    pods = [indexed.pods.index(pod) for pod in pods]
    return plan_of(repairer_of(indexed).repair(before, block, orders, pods, Effort(5)).solution)


def test_a_trip_gains_a_hop_into_the_block():
    # The pod is two periods from either station, so it has no time to go home in between.
    orders = {"O": {"a": 5}, "N": {"a": 5}}
    instance = warehouse({"P": {"a": 10}}, orders, TWO_STATIONS, {"P": (5, -30)}, periods=3)
    before = solution_of(instance, trip("P", 0, ("W", 2)), [("O", "a", "P", "W", 2, 5)])
    after = repaired(before, Block(stations=(1,), first=3, last=3), ["N"], ["P"])
    assert list(after.moves) == trip("P", 0, ("W", 2), ("V", 3))
    assert set(after.picks) == {("O", "a", "P", "W", 2, 5), ("N", "a", "P", "V", 3, 5)}


def test_a_trip_loses_a_hop_whose_unit_another_visit_can_give():
    stock = {"P": {"a": 6}, "Q": {"a": 1, "b": 1}}
    instance = warehouse(stock, {"O": {"a": 5}, "N": {"a": 1}, "M": {"b": 1}}, TWO_STATIONS)
    others = [("O", "a", "P", "W", 1, 5), ("M", "b", "Q", "V", 2, 1)]
    moves = trip("P", 0, ("W", 1), ("V", 2)) + trip("Q", 1, ("V", 2))
    before = solution_of(instance, moves, [*others, ("N", "a", "P", "V", 2, 1)])
    after = repaired(before, Block(stations=(1,), first=2, last=2), ["N"], ["P"])
    assert set(after.moves) == {*trip("P", 0, ("W", 1)), *trip("Q", 1, ("V", 2))}
    assert set(after.picks) == {*others, ("N", "a", "Q", "V", 2, 1)}


def test_a_guest_comes_in_and_saves_its_own_visit():
    stock = {"P": {"a": 2, "b": 1}, "Q": {"b": 1}}
    instance = warehouse(stock, {"A": {"a": 2}, "guest": {"b": 1}})
    moves = trip("P", 0, ("W", 1)) + trip("Q", 2, ("W", 3))
    picks = [("A", "a", "P", "W", 1, 2), ("guest", "b", "Q", "W", 3, 1)]
    before = solution_of(instance, moves, picks)
    assert repaired(before, FIRST_SLOT, ["A"], ["P"]) == plan_of(before)

    after = repaired(before, FIRST_SLOT._replace(guests=1), ["A"], ["P"])
    assert list(after.moves) == trip("P", 0, ("W", 1))
    assert set(after.picks) == {picks[0], ("guest", "b", "P", "W", 1, 1)}


def test_a_small_order_leaves_the_block_to_make_room():
    stock = {"P": {"a": 1}, "Q": {"a": 1, "b": 2}, "R": {"c": 5}}
    orders = {"small": {"a": 1}, "B": {"b": 2}, "full": {"c": 5}}
    moves = trip("P", 0, ("W", 1)) + trip("Q", 2, ("V", 3))
    picks = [("small", "a", "P", "W", 1, 1), ("B", "b", "Q", "V", 3, 2)]
    before = solution_of(warehouse(stock, orders, TWO_STATIONS), moves, picks)
    after = repaired(before, FIRST_SLOT, ["small", "full"], ["P", "R"])
    assert set(after.moves) == {*trip("R", 0, ("W", 1)), *trip("Q", 2, ("V", 3))}
    assert set(after.picks) == {
        ("full", "c", "R", "W", 1, 5),
        ("small", "a", "Q", "V", 3, 1),
        picks[1],
    }


def test_a_workshop_that_is_too_small_grows(monkeypatch):
    indexed = IndexedInstance(random_shift(1))
    everything = (Block.whole(indexed), range(len(indexed.orders)), range(len(indexed.pods)))

    def model():
        return str(
            repairer_of(indexed).build(Solution(indexed), *everything, seed=0).programme.to_model()
        )

    usual = model()
    monkeypatch.setattr(run, "_FIRST_ROOM", 1)
    assert model() == usual


def random_neighbourhood(indexed, rng):
    first = int(rng.integers(1, indexed.warehouse.periods - 1))
    block = Block(
        stations=tuple(rng.permutation(len(indexed.stations))[:2].tolist()),
        first=first,
        last=first + int(rng.integers(3)),
        retimes=rng.random() < 0.5,
        slots_per_pod=2,
        guests=int(rng.integers(3)),
    )
    orders = rng.permutation(len(indexed.orders))[:5]
    return block, orders, rng.permutation(len(indexed.pods))[:6]


def assert_the_hint_is_a_solution(programme):
    hint = programme.hint[: programme.variables[0]]
    assert (programme.least[: len(hint)] <= hint).all()
    assert (hint <= programme.most[: len(hint)]).all()
    for row, span in enumerate(pairwise(programme.row_terms[: programme.rows[0] + 1])):
        terms = slice(*span)
        total = programme.term_weight[terms] @ hint[programme.term_variable[terms]]
        assert programme.row_least[row] <= total <= programme.row_most[row]


def worth(solution, has_robots):
    """The weighted units less all prices, worked out from the plan alone."""
    indexed = solution.indexed
    paid = PRICES.visit * solution.visits.sum() + PRICES.order * solution.is_served.sum()
    paid += PRICES.open_period * solution.open_orders.sum()
    for order, picks in solution.picks.items():
        for pick in picks:
            lost = ON_TIME - punctuality(pick.period - indexed.demand.order_due[order])
            paid += PRICES.lateness * lost * pick.units

    per_period = PRICES.pressed_period * pressure_on_pods(indexed)
    per_period += PRICES.robot_period * has_robots
    for pod, legs in solution.routes.items():
        for at, leg in enumerate(legs):
            end = legs[at + 1].period if is_station(leg.target) else indexed.arrival(leg)
            blocking = PRICES.blocking / 2 * indexed.blocking[pod, max(leg.origin, leg.target)]
            paid += int(blocking + per_period[pod] * (end - leg.period) + 0.5)
    return solution.weighted_units - paid / 100


@pytest.mark.slow
@pytest.mark.parametrize("is_annealed", [False, True])
def test_repairs_start_from_the_plan_keep_every_rule_and_gain_what_they_say(is_annealed):
    changes = 0
    for seed in range(6):
        instance = random_shift(seed)
        indexed = IndexedInstance(instance)
        repairer = repairer_of(indexed)
        rng = np.random.default_rng(seed)
        has_robots = instance.warehouse.robots is not None
        before = Solution(indexed)
        if is_annealed:
            annealed = solve(instance, "anneal", iterations=100).plan
            before = Solution.of(indexed, to_schedule(indexed, annealed))

        for _ in range(10):
            neighbourhood = random_neighbourhood(indexed, rng)
            assert_the_hint_is_a_solution(repairer.build(before, *neighbourhood, seed=0).programme)
            repair = repairer.repair(before, *neighbourhood, Effort(5))
            after = repair.solution
            assert lto.check(instance, plan_of(after)) == []
            assert after.weighted_units >= before.weighted_units
            assert repair.gain == pytest.approx(
                worth(after, has_robots) - worth(before, has_robots)
            )
            changes += after is not before
            before = after
    assert changes > 20
