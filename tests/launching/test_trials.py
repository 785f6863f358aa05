from dataclasses import replace
from pathlib import Path

import pytest

import lto
from lto.files.bundled import DATA
from lto.launching.parallel import LOCAL
from lto.launching.trials import Task, run_tasks
from lto.solving import Settings, Solver
from lto.tracking.channel import Channel
from lto.tracking.client import Record
from tests.problems.pods.builders import random_warehouse
from tests.support.processes import stamps

INSTANCE = random_warehouse(3, pods=12, orders=16)
TASK = Task("one", Path("one"), INSTANCE, Settings(method="lto", iterations=2))


def run(*tasks, jobs=None):
    return run_tasks(tasks, LOCAL, jobs, Record(Channel(enabled=False)))


def is_solved_again(task):
    before = stamps(task.folder, "picks.csv")
    assert before
    run(task)
    return stamps(task.folder, "picks.csv") != before


def test_a_finished_task_is_read_back_whole():
    [first] = run(TASK)
    assert not is_solved_again(TASK)
    steps = tuple(step._replace(seconds=round(step.seconds, 3)) for step in first.history)
    assert run(TASK) == [replace(first, history=steps)]
    assert first.objective > 0


def test_other_settings_orders_or_coefficients_are_solved_again():
    shipped = (DATA / "models" / "pods.json").read_text()
    Path("same.json").write_text(shipped)
    Path("other.json").write_text(shipped.replace('"linear"', '"log"'))

    def with_settings(**changes):
        return TASK._replace(settings=replace(TASK.settings, **changes))

    _, *other_orders = INSTANCE.orders.items()
    fewer_orders = replace(INSTANCE, orders=dict(other_orders))
    run(TASK)
    assert not is_solved_again(with_settings(model=Path("same.json")))
    for changed in (
        with_settings(seed=1),
        with_settings(model=Path("other.json")),
        TASK._replace(instance=fewer_orders),
    ):
        run(TASK)
        assert is_solved_again(changed)


@pytest.mark.parametrize("name", ["moves.csv", "progress.csv", "summary.json"])
def test_a_damaged_plan_is_solved_again(name):
    run(TASK)
    Path("one", name).write_text("pod,from,to,period\n")
    assert is_solved_again(TASK)


def test_a_plan_cut_short_by_ctrl_c_is_kept_but_not_finished(monkeypatch):
    solve = Solver.solve

    def interrupted_solve(*arguments):
        return replace(solve(*arguments), stopped_by="interrupt")

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Solver, "solve", interrupted_solve)
        run(TASK, TASK._replace(folder=Path("two")))
    assert not Path("two").exists()
    assert is_solved_again(TASK)


def test_a_bad_task_is_refused_before_any_is_solved():
    with pytest.raises(lto.InputError, match="unknown method"):
        run(TASK, Task("two", Path("two"), INSTANCE, Settings(method="best")))
    assert not Path("one").exists()


@pytest.mark.slow
def test_tasks_at_once_give_the_same_plans_in_the_same_order():
    instance = lto.generate("small-tight")
    keys_by_name = {
        "a": {"method": "lto", "iterations": 2, "seed": 0, "workers": 1},
        "b": {"method": "anneal", "iterations": 500, "seed": 1, "workers": 1},
        "c": {"method": "lto", "iterations": 1, "seed": 2, "workers": 1},
        "d": {"method": "anneal", "iterations": 500, "seed": 3, "workers": 1},
    }
    tasks = [
        Task(name, Path(name), instance, Settings(**keys)) for name, keys in keys_by_name.items()
    ]
    plans = [result.plan for result in run(*tasks, jobs=2)]
    assert plans == [lto.solve(instance, **keys).plan for keys in keys_by_name.values()]
    assert plans == [lto.read_plan(instance, task.folder) for task in tasks]
