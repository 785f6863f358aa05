"""Users are warned of keys that a method doesn't use, so each method must say which it reads."""

import sys
from dataclasses import fields
from pathlib import Path

import pytest

from lto.problems import SHIPPED, load_problem
from lto.problems.method_keys import is_among
from lto.runtime.job import Job
from lto.runtime.search_settings import SearchSettings, TabuSettings
from lto.solving import Settings, Solver
from tests.problems.test_contract import ITERATIONS, instance_of
from tests.support import ROOT

EVERY_METHOD = [(name, method) for name in SHIPPED for method in load_problem(name).method_names]
WATCHED = {
    Job: {name: name for name in ("model", "candidates", "workers", "start", "anneal")},
    SearchSettings: {
        field.name: f"search.{field.name}"
        for field in fields(SearchSettings)
        if field.name != "tabu"
    },
    TabuSettings: {"anchor_penalty": "search.tabu"},
}
# A short run on a tiny instance may never come to these.
MAY_GO_UNREAD = {"seed", "search.growth", "search.shrinkage", "keep_until"}


def keys_read(name, method, monkeypatch):
    problem = load_problem(name)
    # A better start would leave nothing of so small an instance to repair.
    start = problem.starts[0]
    settings = Settings(method=method, start=start, iterations=ITERATIONS.get(method, 3), workers=1)
    solver = Solver(problem, settings)
    own_keys = {field.name: field.name for field in fields(solver.keys)}
    read = set()
    jobs = []

    def watch(kind, keys):
        def getattribute(self, attribute):
            reader = sys._getframe(1).f_code
            is_ours = (
                Path(reader.co_filename).is_relative_to(ROOT / "lto")
                and reader.co_name != "__post_init__"
            )
            if attribute in keys and is_ours:
                read.add(keys[attribute])
            if kind is Job:
                jobs.append(self)
            return object.__getattribute__(self, attribute)

        patch.setattr(kind, "__getattribute__", getattribute)

    with monkeypatch.context() as patch:
        for kind, keys in (WATCHED | {type(solver.keys): own_keys}).items():
            watch(kind, keys)
        solver.solve(instance_of(name))

    generator = jobs[0].rng.bit_generator
    if generator.seed_seq.n_children_spawned or generator.state != type(generator)(0).state:
        read.add("seed")
    return read, problem.keys_used_by(method, solver.keys)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "method"), EVERY_METHOD)
def test_a_method_reads_the_keys_that_it_declares(name, method, monkeypatch):
    read, declared = keys_read(name, method, monkeypatch)
    assert {key for key in read if not is_among(key, declared)} == set()
    assert declared - read - MAY_GO_UNREAD == set()
