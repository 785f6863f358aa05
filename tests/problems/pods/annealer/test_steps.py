from collections import Counter, defaultdict

import numpy as np
import pytest

import lto
from lto.arrays import NONE
from lto.problems.pods.annealer import tally
from lto.problems.pods.annealer.best import best_rank
from lto.problems.pods.annealer.schedules import schedule_of
from lto.problems.pods.annealer.traffic import LEAST_CROWDING
from lto.problems.pods.indexed.conversion import to_plan
from lto.problems.pods.indexed.demand import NEVER_DUE
from lto.problems.pods.indexed.ticks import TICKS, UNLIMITED
from lto.problems.pods.preferences import punctuality, rank
from tests.problems.pods.annealer.chains import (
    SEEDS,
    busy_warehouse,
    chain_after_a_round,
    run_round,
)


def recount(indexed, chain):
    """The tally, worked out from the chain's schedule alone."""
    schedule = schedule_of(chain)
    totals = np.zeros(tally.TALLY_LENGTH, np.int64)
    count_visits(totals, indexed, chain.constants, schedule.picks)
    count_orders(totals, indexed, schedule.picks)
    count_crowding(totals, indexed, schedule.legs)
    return totals


def count_visits(totals, indexed, constants, picks):
    warehouse = indexed.warehouse
    visit_units = Counter()
    for pick in picks:
        visit_units[indexed.demand.bin_pod[pick.bin], pick.station, pick.period] += pick.units

    slot_work = Counter()
    for (pod, station, period), units in visit_units.items():
        slot_work[station, period] += warehouse.visit_work + units * warehouse.pick_work
        is_awkward = constants.awkward_visit_units <= units < constants.full_visit_units
        totals[tally.UNITS] += units
        totals[tally.VISITS] += 1
        totals[tally.FULLNESS] += units**2
        totals[tally.AWKWARD_VISITS] += is_awkward
        totals[tally.BLOCKING] += round(tally.PERCENT * indexed.blocking[pod, station])

    for work in slot_work.values():
        excess = max(0, work - warehouse.period_work)
        totals[tally.OVERLOAD] += np.ceil(excess / constants.overload_grain)


def count_orders(totals, indexed, picks):
    demand = indexed.demand
    periods_of = defaultdict(list)
    for pick in picks:
        periods_of[demand.line_order[pick.line], pick.station].append(pick.period)

    open_orders = Counter()
    for (order, station), periods in periods_of.items():
        open_orders.update((station, period) for period in range(min(periods), max(periods)))
        units = demand.order_units[order]
        totals[tally.PRIORITY_BONUS] += units * (demand.order_weight[order] - 1)
        if demand.order_due[order] != NEVER_DUE:
            totals[tally.PUNCTUALITY] += units * punctuality(max(periods) - demand.order_due[order])

    for (station, _), count in open_orders.items():
        totals[tally.OPEN_PERIODS] += count
        totals[tally.EXCESS_OPEN] += max(0, count - indexed.warehouse.open_limit[station])


def count_crowding(totals, indexed, legs):
    if indexed.warehouse.capacity != UNLIMITED:
        excess = indexed.traffic_of(legs) - indexed.warehouse.capacity
        percent_over = excess[excess > 0] // (TICKS // tally.PERCENT)
        totals[tally.CROWDING] = (LEAST_CROWDING + percent_over).sum()


def test_the_tally_equals_a_recount_after_every_round():
    ever_counted = np.zeros(tally.TALLY_LENGTH, bool)
    for seed in SEEDS:
        indexed, chain = chain_after_a_round(busy_warehouse(seed))
        for _ in range(5):
            run_round(chain)
            assert chain.state.tally.tolist() == recount(indexed, chain).tolist(), seed
            ever_counted |= chain.state.tally != 0
    assert ever_counted.all()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_loose_round_leaves_each_order_whole_or_waiting_and_no_bin_short(seed):
    indexed, chain = chain_after_a_round(busy_warehouse(seed))
    demand = indexed.demand

    line_missing = demand.line_units.copy()
    bin_left = demand.bin_units.copy()
    for pick in schedule_of(chain).picks:
        line_missing[pick.line] -= pick.units
        bin_left[pick.bin] -= pick.units

    line_waits = chain.state.order_first_slot[demand.line_order] == NONE
    assert line_missing.tolist() == (demand.line_units * line_waits).tolist()
    assert line_missing.tolist() == chain.state.line_missing.tolist()
    assert bin_left.tolist() == chain.state.bin_left.tolist()
    assert bin_left.min() >= 0


@pytest.mark.parametrize("seed", SEEDS)
def test_a_strict_round_after_a_loose_one_leaves_a_valid_plan(seed):
    instance = busy_warehouse(seed)
    indexed, chain = chain_after_a_round(instance)

    run_round(chain, strict=True)

    assert not lto.check(instance, to_plan(indexed, schedule_of(chain)))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_best_plan_of_a_loose_round_is_valid_and_has_the_rank_that_the_chain_says(seed):
    instance = busy_warehouse(seed)
    indexed, chain = chain_after_a_round(instance)

    chain.journal.memory[:] = chain.best_memory
    plan = to_plan(indexed, schedule_of(chain))

    assert not lto.check(instance, plan)
    assert best_rank(chain) == rank(instance, plan)


def test_a_round_leaves_no_pick_after_the_last_period():
    _, chain = chain_after_a_round(lto.generate("small-moderate", seed=1))
    assert max(pick.period for pick in schedule_of(chain).picks) > 10

    closed = chain._replace(last_period=10)
    run_round(closed)

    assert max(pick.period for pick in schedule_of(closed).picks) <= 10
