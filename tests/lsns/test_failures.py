from dataclasses import replace

import numpy as np
import pytest

from lto.lsns.failures import MEMORY, Failures
from tests.lsns.cells import CELLS, Cells, neighbourhood_of

FAILED = neighbourhood_of(cell=0, elements=[0, 1])


def after_failure_of(neighbourhood):
    failures = Failures(Cells.key_count)
    failures.count_iteration()
    failures.note_failure(neighbourhood, shape=0, as_of=0)
    return failures


def test_only_the_same_anchor_elements_and_shape_would_fail_again():
    failures = after_failure_of(FAILED)
    assert failures.would_fail_again(neighbourhood_of(0, [0, 1]), shape=0)
    assert not failures.would_fail_again(FAILED, shape=1)
    assert not failures.would_fail_again(neighbourhood_of(1, [0, 1]), shape=0)
    assert not failures.would_fail_again(neighbourhood_of(0, [0, 2]), shape=0)


@pytest.mark.parametrize("places", [range(CELLS), [[cell] for cell in range(CELLS)]])
def test_anchors_with_the_same_parts_are_told_apart(places):
    anchors = replace(FAILED.anchors, places=places, parts=np.zeros((CELLS, 1), int))
    failed = replace(FAILED, anchors=anchors)
    failures = after_failure_of(failed)
    assert failures.would_fail_again(failed, shape=0)
    assert not failures.would_fail_again(replace(failed, position=1), shape=0)


@pytest.mark.parametrize(
    ("cell", "elements", "would_fail"), [(1, [2, 3], True), (0, [2, 3], False), (1, [1, 2], False)]
)
def test_a_change_to_any_of_its_keys_gives_it_another_chance(cell, elements, would_fail):
    failures = after_failure_of(FAILED)
    failures.count_iteration()
    failures.note_change(neighbourhood_of(cell, elements))
    assert failures.would_fail_again(FAILED, shape=0) == would_fail


def test_a_failure_is_forgotten_in_time():
    failures = after_failure_of(FAILED)
    while failures.iteration < MEMORY:
        failures.count_iteration()
    assert failures.would_fail_again(FAILED, shape=0)
    failures.count_iteration()
    assert not failures.would_fail_again(FAILED, shape=0)
