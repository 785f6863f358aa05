"""Many solves, each with a folder and a tracked run. One that is finished is never repeated."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from threading import current_thread, main_thread
from types import MappingProxyType
from typing import NamedTuple

from joblib import Parallel, delayed

from lto.launching import first_release
from lto.launching.parallel import LOCAL, ParallelConfig, cores_each, worker_pool
from lto.launching.resuming import digest_of_instance, digest_of_solve, read_result, write_result
from lto.launching.stored_solves import store_solve
from lto.launching.terminal import Notes
from lto.learn.model import Model, names_shipped_model
from lto.notes import note
from lto.plan_folders import check_plan_folder, plan_keys, read_plan_keys
from lto.problems import load_problem, shipped_keys
from lto.problems.base import AnyInstance
from lto.runtime.plugins import Plugins
from lto.solving import AnyResult, AnySolver, Settings, Solver
from lto.tracking.client import Record
from lto.tracking.datasets import store_instance
from lto.tracking.models import ModelFile, load_model
from lto.tracking.names import full_name, typed_overrides
from lto.what_if import spelt, with_changes

_NAMING_GROUPS = ("search.", "anneal.", "warehouse.")


class Task(NamedTuple):
    """One solve.

    Attributes
    ----------
    name
        That of its tracked run, and in the lines that show progress.
    folder
        Where its plan goes.
    instance, settings
        What to solve, and how.
    labels
        More parameters for its run.
    """

    name: str
    folder: Path
    instance: AnyInstance
    settings: Settings
    labels: Mapping[str, object] = MappingProxyType({})


class _PreparedTask(NamedTuple):
    """A task with all that it needs from the disk, which a worker may not share.

    Attributes
    ----------
    number
        Its position among the tasks.
    task
        As it was given, but its instance has the changes of ``warehouse``.
    settings
        As its run records them: with the method and the start named, and a value for every key. A
        key that holds a plan has its own name, which is the plan's place in the run.
    model_file
        The model that the settings name.
    solver
        It has read the plugins, and checked the settings.
    plans
        By key: the plans that the settings name.
    digest
        That of its inputs.
    """

    number: int
    task: Task
    settings: Settings
    model_file: ModelFile
    solver: AnySolver
    plans: dict[str, object]
    digest: str


def run_tasks(
    tasks: Sequence[Task], parallel: ParallelConfig, jobs: int | None, record: Record
) -> list[AnyResult]:
    """Solve the tasks that are not finished yet, and return all results in the tasks' sequence.

    Parameters
    ----------
    tasks
        A bad one is refused before the first is solved.
    parallel
        Where to solve them.
    jobs
        How many to solve at once. By default, one on this machine, or one on each Dask worker.
    record
        The run of which each solve becomes a child.
    """
    results: dict[int, AnyResult] = {}
    unfinished: list[_PreparedTask] = []
    for prepared in _prepare(tasks):
        if result := read_result(prepared.task.instance, prepared.task.folder, prepared.digest):
            results[prepared.number] = result
        else:
            unfinished.append(prepared)
    if results:
        note(f"{len(results)} of {len(tasks)} plans are finished already.")

    if unfinished:
        default_jobs = 1 if parallel.is_local else None
        with worker_pool(parallel, jobs or default_jobs) as most_at_once:
            at_once = min(most_at_once, len(unfinished))
            for prepared, result in _solve_all(unfinished, at_once, parallel.is_local):
                _save(prepared, result, record)
                results[prepared.number] = result
                note(f"{len(results)} of {len(tasks)}: {prepared.task.name}, {result.objective:,}")
    return [results[number] for number in range(len(tasks))]


def _prepare(tasks: Sequence[Task]) -> list[_PreparedTask]:
    """Check each task, and read its files."""
    # Many tasks share an instance or a model.
    instances = {id(task.instance): task.instance for task in tasks}
    instance_digests = {key: digest_of_instance(instance) for key, instance in instances.items()}
    load_model_once = cache(load_model)
    defaults = {name: key.default for name, key in shipped_keys("solve").items()}

    changed_instances: dict[tuple[int, str], AnyInstance] = {}
    prepared_tasks = []
    for number, task in enumerate(tasks):
        problem = load_problem(task.instance.problem)
        model_file = load_model_once(task.settings.model, problem.name)
        with_plans = read_plan_keys(problem, task.settings, task.instance)
        solver = Solver(problem, with_plans, model_file.model)
        check_plan_folder(problem, task.folder)

        changes = task.settings.warehouse
        key = (id(task.instance), repr(changes))
        if key not in changed_instances:
            changed_instances[key] = with_changes(problem, task.instance, changes)

        plans = plan_keys(problem, with_plans)
        every_key = defaults | vars(solver.keys) | {name: name for name in plans}
        settings = replace(
            task.settings, method=solver.method, start=solver.recorded_start, problem_keys=every_key
        )
        instance_digest = instance_digests[id(task.instance)]
        model = _model_in_digest(settings, solver, model_file.model)
        prepared = _PreparedTask(
            number=number,
            task=task._replace(instance=changed_instances[key]),
            settings=settings,
            model_file=model_file,
            solver=solver,
            plans=plans,
            digest=digest_of_solve(instance_digest, settings, model, plans, solver.plugins),
        )
        prepared_tasks.append(prepared)
    return prepared_tasks


def _model_in_digest(settings: Settings, solver: AnySolver, model: Model) -> Model:
    """A plan that no model had a say in stays finished when another model ships."""
    is_shipped = settings.model is None or names_shipped_model(settings.model)
    if is_shipped and not solver.uses("model"):
        return first_release.shipped_model(model.problem) or model
    return model


def _solve_all(
    tasks: list[_PreparedTask], at_once: int, is_local: bool
) -> Iterator[tuple[_PreparedTask, AnyResult]]:
    """Each task with its result, as soon as a worker has solved it."""
    if is_local and at_once > 1:
        _compile_kernels(tasks)
    cores = cores_each(at_once) if is_local else 1
    by_number = {prepared.number: _with_default_workers(prepared, cores) for prepared in tasks}

    calls = (
        delayed(_solve)(
            number=number,
            instance=prepared.task.instance,
            settings=prepared.settings,
            model=prepared.model_file.model,
            plans=prepared.plans,
            plugins=prepared.solver.plugins,
        )
        for number, prepared in by_number.items()
    )
    pool = Parallel(at_once, return_as="generator_unordered", batch_size=1)
    for number, result in pool(calls):
        prepared = by_number[number]
        yield prepared, replace(result, instance=prepared.task.instance)


def _with_default_workers(prepared: _PreparedTask, cores: int) -> _PreparedTask:
    settings = replace(prepared.settings, workers=prepared.settings.workers or cores)
    return prepared._replace(settings=settings)


def _compile_kernels(tasks: list[_PreparedTask]) -> None:
    """Run each method for no time, on the first of its tasks.

    Else each worker would compile the kernels for itself, and slow the searches of the others.
    """
    first_tasks = {prepared.settings.method: prepared for prepared in reversed(tasks)}
    for method, prepared in first_tasks.items():
        instance = prepared.task.instance
        settings = Settings(method=method, time_limit=0, workers=1)
        solver = Solver(
            load_problem(instance.problem),
            settings,
            prepared.model_file.model,
            prepared.solver.plugins,
        )
        if solver.solve(instance, Notes()).stopped_by == "interrupt":
            raise KeyboardInterrupt


def _solve(
    number: int,
    instance: AnyInstance,
    settings: Settings,
    model: Model,
    plans: dict[str, object],
    plugins: Plugins,
) -> tuple[int, AnyResult]:
    """What a worker does. It doesn't send back the instance, which the command has."""
    settings = replace(settings, problem_keys=settings.problem_keys | plans)
    # Within a worker, joblib would plan the parts of an instance in threads. Processes are
    # quicker, but only a main thread can have them.
    can_start_processes = current_thread() is main_thread()
    with worker_pool(LOCAL, None) if can_start_processes else nullcontext():
        solver = Solver(load_problem(instance.problem), settings, model, plugins)
        result = solver.solve(instance, Notes())
    return number, replace(result, instance=None)


def _save(prepared: _PreparedTask, result: AnyResult, parent: Record) -> None:
    """Write a task's plan, and track its run."""
    task = prepared.task
    more = {"out": task.folder, **task.labels}
    run = parent.child("solve", _run_name(task), prepared.settings, took_s=result.seconds, **more)
    with run as record:
        _store_inputs(prepared, record)
        write_result(result, task.folder, prepared.digest, record)
        if result.stopped_by == "interrupt":
            raise KeyboardInterrupt


def _run_name(task: Task) -> str:
    """With the keys that an ablation varies, so that a chart's legend tells its solves apart."""
    changed = task.settings.changed().items()
    varied = [f"{key}={spelt(value)}" for key, value in changed if key.startswith(_NAMING_GROUPS)]
    with typed_overrides(varied):
        return full_name(task.name)


def _store_inputs(prepared: _PreparedTask, record: Record) -> None:
    instance = prepared.task.instance
    problem = load_problem(instance.problem)
    name = str(prepared.task.labels.get("instance", prepared.task.name))
    store_instance(record, instance, name, "evaluation")
    for key, plan in prepared.plans.items():
        record.write(partial(problem.write_plan, instance, plan), key)
    store_solve(record, prepared.settings, prepared.solver, prepared.model_file)
