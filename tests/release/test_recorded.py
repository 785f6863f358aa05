"""Sizes keep their instances, and methods their plans. `recording` says when a plan may change."""

import json

import pytest

from tests.release import recording

INSTANCES = json.loads(recording.INSTANCES.read_text())
RECORD = json.loads(recording.PLANS.read_text())


def cases(by_problem):
    return [
        pytest.param(problem, name, marks=[pytest.mark.slow] if name.startswith("full") else [])
        for problem, names in by_problem.items()
        for name in names
    ]


@pytest.mark.parametrize(("problem", "size"), cases(INSTANCES))
def test_a_size_and_a_seed_give_the_released_instance(problem, size):
    assert recording.instance_digest(problem, size) == INSTANCES[problem][size]


@pytest.mark.slow
@pytest.mark.skipif(
    recording.environment() != RECORD["environment"],
    reason=f"the plans were recorded with {RECORD['environment']}",
)
@pytest.mark.parametrize(("problem", "method"), cases(RECORD["plans"]))
def test_a_method_and_a_seed_give_the_recorded_plan(problem, method):
    assert recording.plan_record(problem, method) == RECORD["plans"][problem][method]
