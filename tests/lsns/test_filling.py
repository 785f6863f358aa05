"""Choosing from a menu, at random, greedily and by CP-SAT, against a list of all valid choices."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from lto import InputError
from lto.arrays import ints, starts_of
from lto.lsns.filling import fill_at_random, fill_by_score, fill_greedily
from lto.lsns.generation import best_choice
from lto.lsns.prediction import Weights
from lto.lsns.space import Menu
from lto.runtime.effort import Effort
from tests.lsns.test_search import is_valid

JOBS = 3
TOOLS = 4


def menu_of(needs, quotas, required=()):
    """Jobs and then tools. By job, `needs` has the tools, counted from 0, that meet each need."""
    elements = np.arange(len(needs) + TOOLS)
    every_need = [tools for of_job in needs for tools in of_job]
    return Menu(
        describe=list,
        keys=elements,
        kinds=ints(elements >= len(needs)),
        required=np.isin(elements, required),
        quotas=ints(quotas),
        element_needs=starts_of([*map(len, needs), *[0] * TOOLS]),
        need_options=starts_of([*map(len, every_need)]),
        options=len(needs) + ints([tool for tools in every_need for tool in tools]),
    )


def random_menu(rng):
    """Some needs have no options, and some quotas are zero."""
    needs = [
        [rng.choice(TOOLS, rng.choice([0, 1, 2, 2, 3]), False) for _ in range(rng.integers(3))]
        for _ in range(JOBS)
    ]
    required = JOBS + rng.choice(TOOLS, rng.integers(2))
    return menu_of(needs, quotas=rng.choice([0, 1, 2, 2, 3], 2), required=required)


def weights_of(singles, pairs=()):
    """`pairs` has the two elements and the weight of each, in rising order."""
    first, second, weights = np.reshape(pairs, (-1, 3)).T
    return Weights(np.array(singles, float), ints(first), ints(second), weights.astype(float))


def random_weights(rng):
    pairs = product(range(JOBS), range(JOBS, JOBS + TOOLS))
    weighted = [(*pair, rng.integers(-9, 10)) for pair in pairs if rng.random() < 0.5]
    return weights_of(rng.integers(-9, 10, JOBS + TOOLS), weighted)


def valid_choices(menu):
    choices = map(np.array, product([False, True], repeat=len(menu.keys)))
    return [chosen for chosen in choices if is_valid(menu, chosen)]


def is_full(menu, chosen):
    """Whether no single element could still join."""
    with_one_more = chosen | np.eye(len(chosen), dtype=bool)[~chosen]
    return not any(is_valid(menu, more) for more in with_one_more)


def members(chosen):
    return tuple(np.flatnonzero(chosen).tolist())


def greedy_choice(menu, weights):
    return fill_greedily(menu, weights, menu.required, menu.quotas)


def test_cp_sat_finds_the_best_choice_of_those_that_are_as_large_as_the_greedy_one():
    improved = 0
    for seed in range(90):
        rng = np.random.default_rng(seed)
        menu = random_menu(rng)
        weights = random_weights(rng)
        greedy = greedy_choice(menu, weights)
        assert is_valid(menu, greedy), seed

        listed = fill_greedily(menu, weights, greedy, 9 * menu.quotas)
        best = max(
            weights.total(chosen)
            for chosen in valid_choices(menu)
            if (menu.counts(chosen) >= menu.counts(greedy)).all() and listed[chosen].all()
        )
        chosen = best_choice(menu, weights, shortlist=9, effort=Effort(1))
        assert is_valid(menu, chosen), seed
        assert weights.total(chosen) == best, seed
        improved += best > weights.total(greedy)
    assert improved >= 5


def test_random_choices_are_valid():
    rng = np.random.default_rng(0)
    for _ in range(200):
        menu = random_menu(rng)
        assert is_valid(menu, fill_at_random(menu, rng))


def test_random_choices_reach_every_full_one_that_has_a_job():
    menu = menu_of([[[0], [1, 2]], [[3]], [[0], [1], [2]]], quotas=[1, 2])
    rng = np.random.default_rng(0)
    drawn = {members(fill_at_random(menu, rng)) for _ in range(200)}
    full = [chosen for chosen in valid_choices(menu) if is_full(menu, chosen)]
    assert drawn == {members(chosen) for chosen in full if chosen[:JOBS].any()}
    assert len(drawn) == 5


def test_without_needs_the_highest_scores_of_each_kind_are_taken():
    menu = Menu.of_kinds(list, (np.arange(4), 2), (np.arange(4, 7), 1))
    assert members(fill_by_score(menu, [3, -1, 7, 2, -5, -4, -6])) == (0, 2, 5)


def test_a_job_is_judged_with_the_tools_that_it_brings():
    menu = menu_of([[[0]], [[1, 2]]], quotas=[1, 1])
    scores = [5, 4, -9, -2, -1, -3]
    assert members(fill_by_score(menu, scores)) == (1, 4)
    # A tool that is there anyway costs nothing, and leaves its place to another.
    with_first_tool = replace(menu, required=menu.keys == 2)
    assert members(fill_by_score(with_first_tool, scores)) == (0, 2, 4)


def test_a_pair_draws_in_the_partner_of_what_is_chosen():
    menu = Menu.of_kinds(list, (np.arange(4), 2))
    singles = [9, 2, 1, 0]
    assert members(greedy_choice(menu, weights_of(singles))) == (0, 1)
    assert members(greedy_choice(menu, weights_of(singles, [(0, 3, 5)]))) == (0, 3)
    assert members(greedy_choice(menu, weights_of(singles, [(0, 1, -5)]))) == (0, 2)


def every_way_of_choosing(menu):
    weights = weights_of(np.arange(len(menu.keys)))
    yield fill_at_random(menu, np.random.default_rng(0))
    yield greedy_choice(menu, weights)
    yield best_choice(menu, weights, shortlist=2, effort=Effort(1))


def test_a_job_whose_need_has_no_options_never_joins():
    menu = menu_of([[[1]], [[0], []]], quotas=[2, TOOLS])
    assert {members(chosen) for chosen in every_way_of_choosing(menu)} == {(0, 2, 3, 4, 5)}


def test_a_negative_quota_counts_as_zero():
    menu = Menu.of_kinds(list, (np.arange(1), -3), (np.arange(1, 3), 2))
    assert {members(chosen) for chosen in every_way_of_choosing(menu)} == {(1, 2)}


def test_a_menu_takes_lists_and_arrays_of_any_type():
    menu = Menu(
        describe=list,
        keys=np.arange(6, dtype=np.uint16)[::2],
        kinds=np.broadcast_to(np.int64(0), 3),
        required=[0, 1, 0],
        quotas=(2.0,),
        element_needs=np.array([0, 1, 1, 1], np.int8),
        need_options=[0, 1],
        options=np.frombuffer(ints([2]).tobytes(), np.int64),
    )
    assert {members(chosen) for chosen in every_way_of_choosing(menu)} == {(0, 1, 2)}
    assert menu.options.flags.writeable


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"kinds": [0, 1]}, "as many kinds and required as keys"),
        ({"required": [False]}, "as many kinds and required as keys"),
        ({"quotas": [1]}, "a quota for each kind"),
        ({"options": [1, 5]}, "options that are positions in keys"),
        ({"options": [-1, 2]}, "options that are positions in keys"),
        ({"need_options": [0, 3]}, "need_options that rise"),
        ({"need_options": [0, 3, 2]}, "need_options that rise"),
        ({"element_needs": [0, 1]}, "one more element_needs than keys"),
        ({"element_needs": [0, 1, 1, 1, 1, 2]}, "one more element_needs than keys"),
    ],
)
def test_a_menu_whose_arrays_disagree_is_refused(arrays, message):
    with pytest.raises(InputError, match=message):
        replace(menu_of([[[0, 1]]], quotas=[1, 1]), **arrays)
