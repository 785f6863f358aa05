"""Many solves, each with a folder and a tracked run. One that is finished is never repeated."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import fields, replace
from functools import cache, partial
from pathlib import Path
from threading import current_thread, main_thread
from types import MappingProxyType
from typing import Any, NamedTuple

from joblib import Parallel, delayed

from lto.keys import spread_problem_keys
from lto.launching.parallel import LOCAL, ParallelConfig, cores_each, worker_pool
from lto.launching.resuming import digest, read_result, write_result
from lto.launching.terminal import Notes, note
from lto.learn.model import Model
from lto.plan_folders import check_plan_folder, plan_keys, read_plan_keys
from lto.problems import load_problem, shipped_keys
from lto.problems.base import AnyInstance
from lto.solving import AnyResult, Settings, Solver
from lto.tracking.client import Record
from lto.tracking.models import ModelFile, load_model
from lto.tracking.repeating import store_command, store_model


class Task(NamedTuple):
    name: str
    folder: Path
    instance: AnyInstance
    settings: Settings
    labels: Mapping[str, object] = MappingProxyType({})  # More parameters for its run.


class _Ready(NamedTuple):
    """A task with all that it needs from the disk, which a worker may not share."""

    task: Task
    settings: Settings
    model: ModelFile
    plans: dict[str, object]
    inputs: str


def run_tasks(
    tasks: Sequence[Task], parallel: ParallelConfig, jobs: int | None, record: Record
) -> list[AnyResult]:
    """The results, in the order of the tasks.

    By default, this machine solves one task at a time, and a cluster one on each worker.
    """
    prepared = list(_prepare(tasks))
    found = (read_result(r.task.instance, r.task.folder, r.inputs) for r in prepared)
    results = {k: result for k, result in enumerate(found) if result}
    if results:
        note(f"{len(results)} of {len(tasks)} plans are finished already.")
    if left := {k: ready for k, ready in enumerate(prepared) if k not in results}:
        with worker_pool(parallel, jobs or (1 if parallel.is_local else None)) as most:
            at_once = min(most, len(left))
            cores = cores_each(at_once) if parallel.is_local else 1
            left = {k: _with_cores(ready, cores) for k, ready in left.items()}
            if parallel.is_local and at_once > 1:
                _compile_once(list(left.values()))
            for k, result in _solve_all(left, at_once):
                results[k] = _keep(left[k], result, record)
                note(f"{len(results)} of {len(tasks)}: {tasks[k].name}, {result.objective:,}")
    return [results[k] for k in range(len(tasks))]


def _contents(instance: Any) -> dict[str, Any]:
    """Without what it has worked out and cached."""
    return {key.name: getattr(instance, key.name) for key in fields(instance)}


def _prepare(tasks: Sequence[Task]) -> Iterator[_Ready]:
    """Refuses any bad task before the first is solved."""
    model_of, instances = cache(load_model), {id(task.instance): task.instance for task in tasks}
    contents = {key: digest(_contents(instance)) for key, instance in instances.items()}
    for task in tasks:
        problem = load_problem(task.instance.problem)
        model = model_of(task.settings.model, problem.name)
        read = read_plan_keys(problem, task.settings)
        solver = Solver(problem, read, model.model)
        check_plan_folder(problem, task.folder)
        plans = plan_keys(problem, read)
        keys = {name: key.default for name, key in shipped_keys("solve").items()}
        keys |= vars(solver.keys) | {name: name for name in plans}
        settings = replace(task.settings, method=solver.method, problem_keys=keys)
        chosen = spread_problem_keys(replace(settings, model=None))
        earlier = plans.values() or [None]
        inputs = digest(contents[id(task.instance)], chosen, model.model.terms, *earlier)
        yield _Ready(task, settings, model, plans, inputs)


def _with_cores(ready: _Ready, cores: int) -> _Ready:
    return ready._replace(settings=replace(ready.settings, workers=ready.settings.workers or cores))


def _compile_once(tasks: list[_Ready]) -> None:
    """Each worker would compile the kernels for itself, and slow the searches of the others."""
    for method, ready in {ready.settings.method: ready for ready in reversed(tasks)}.items():
        glance, instance = Settings(method=method, time_limit=0, workers=1), ready.task.instance
        result = Solver(load_problem(instance.problem), glance, ready.model.model).solve(
            instance, Notes()
        )
        if result.stopped_by == "interrupt":
            raise KeyboardInterrupt


def _solve_all(tasks: dict[int, _Ready], at_once: int) -> Iterator[tuple[int, AnyResult]]:
    pool = Parallel(at_once, return_as="generator_unordered", batch_size=1)
    solved: Iterator[tuple[int, AnyResult]] = pool(
        delayed(_solve)(k, r.task.instance, r.settings, r.model.model, r.plans)
        for k, r in tasks.items()
    )
    return solved


def _solve(
    number: int, instance: AnyInstance, settings: Settings, model: Model, plans: dict[str, object]
) -> tuple[int, AnyResult]:
    # Within a worker, joblib would plan regions in threads. Only a main thread can have processes.
    settings = replace(settings, problem_keys=settings.problem_keys | plans)
    can_branch = current_thread() is main_thread()
    with worker_pool(LOCAL, None) if can_branch else nullcontext():
        result = Solver(load_problem(instance.problem), settings, model).solve(instance, Notes())
    return number, replace(result, instance=None)


def _keep(ready: _Ready, result: AnyResult, parent: Record) -> AnyResult:
    task, result = ready.task, replace(result, instance=ready.task.instance)
    about = {"out": task.folder, **task.labels}
    with parent.child("solve", task.name, ready.settings, took_s=result.seconds, **about) as record:
        _store_inputs(ready, record)
        write_result(result, task.folder, ready.inputs, record)
        if result.stopped_by == "interrupt":
            raise KeyboardInterrupt
    return result


def _store_inputs(ready: _Ready, record: Record) -> None:
    instance, problem = ready.task.instance, load_problem(ready.task.instance.problem)
    record.write(lambda parcel: problem.write_instance(instance, parcel), "instance")
    for key, plan in ready.plans.items():
        record.write(partial(problem.write_plan, instance, plan), key)
    model = store_model(record, ready.model)
    store_command(record, "solve", ready.settings, "instance", model=model)
