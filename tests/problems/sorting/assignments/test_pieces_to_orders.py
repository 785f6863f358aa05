from collections import Counter
from itertools import combinations

import pytest

from lto.problems.sorting.assignments.pieces_to_orders import FreePieces, least_spreads
from lto.problems.sorting.indexed import IndexedInstance
from tests.problems.sorting.builders import generated, random_wave, solve


def tightest_spreads(indexed):
    return FreePieces.of(indexed.setup.demand, indexed.piece_sku).tightest_spreads()


def shortest_run(pieces, lines):
    runs = (pieces[start:end] for start, end in combinations(range(len(pieces) + 1), 2))
    return min(len(run) for run in runs if Counter(run) >= Counter(lines))


@pytest.mark.parametrize("seed", range(20))
def test_tightest_spreads_agree_with_brute_force(seed):
    instance = random_wave(seed, orders=8)
    expected = [shortest_run(instance.pieces, lines) for lines in instance.orders.values()]
    assert tightest_spreads(IndexedInstance.of(instance)).tolist() == expected


@pytest.mark.slow
def test_a_huge_wave_tries_only_some_runs_and_its_bound_still_holds():
    instance = generated("abc-1500")
    indexed = IndexedInstance.of(instance)
    assert (least_spreads(indexed) < tightest_spreads(indexed)).any()

    dec = solve(instance, "dec")
    assert dec.bound <= dec.objective < solve(instance, "rule").objective
