"""`lto.evaluate`: compare methods and models in Python."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike, fspath
from pathlib import Path
from typing import Literal, overload

import pandas as pd
from joblib import Parallel, cpu_count, delayed, parallel_config
from pydantic import with_config

from lto.api import Location
from lto.errors import InputError, NoEffectWarning
from lto.files.documents import STRICT, Names, validate
from lto.idle_keys import idle_key_warnings
from lto.keys import PositiveCount
from lto.learn.model import SHIPPED_MODEL, Model, read_model
from lto.plan_folders import read_plan_keys
from lto.problems import load_problem
from lto.problems.base import AnyInstance, AnyProblem
from lto.research import sources
from lto.research.comparing import Comparison, Evaluation, Trial
from lto.research.contenders import STORED_MODELS, contenders, model_labels
from lto.research.sources import Instances, Purpose, Source
from lto.runtime.workers import worker_options
from lto.solving import AnyResult, AnySolver, Settings, Solver, model_named
from lto.what_if import cautions_for_all, with_changes

# As in conf/evaluate.yaml.
DEFAULT_COUNT = 3
DEFAULT_TIME_LIMIT_S = 6.0

OneModel = Location | Model
Models = OneModel | Iterable[OneModel] | Mapping[str, OneModel]


@with_config(STRICT)
@dataclass(frozen=True)
class _Keys:
    """The arguments of `evaluate` that pydantic can check."""

    size: Names | None
    count: PositiveCount | None
    methods: Names | None
    jobs: PositiveCount


@overload
def evaluate(
    instances: Instances | None = None,
    *,
    problem: str | None = None,
    size: str | Sequence[str] | None = None,
    count: int | None = None,
    methods: str | Sequence[str] | None = None,
    models: Models | None = None,
    jobs: int = 1,
    full: Literal[False] = False,
    **options: object,
) -> pd.DataFrame: ...


@overload
def evaluate(
    instances: Instances | None = None,
    *,
    problem: str | None = None,
    size: str | Sequence[str] | None = None,
    count: int | None = None,
    methods: str | Sequence[str] | None = None,
    models: Models | None = None,
    jobs: int = 1,
    full: Literal[True],
    **options: object,
) -> Evaluation: ...


def evaluate(
    instances: Instances | None = None,
    *,
    problem: str | None = None,
    size: str | Sequence[str] | None = None,
    count: int | None = None,
    methods: str | Sequence[str] | None = None,
    models: Models | None = None,
    jobs: int = 1,
    full: bool = False,
    **options: object,
) -> pd.DataFrame | Evaluation:
    """Compare methods and models on the same instances. Nothing is written or tracked.

    Parameters
    ----------
    instances
        A folder of instances, one instance, a list of them, or a dictionary of them by name.
        A list is averaged as one group, and so are names that differ only in a final number, such
        as ``day-1`` and ``day-2``. By default they are generated, as ``lto evaluate`` does.
    problem
        By default that of the `instances`, or else ``"pods"``.
    size
        The size to generate, or a list of sizes, each of which is a group. By default, those that
        ``lto evaluate`` takes for the problem.
    count
        How many to generate of each size. By default 3. An interval needs at least two.
    methods
        One, or a list. By default the problem's main ones.
    models
        One, a list, or a dictionary by the labels that the table shall give them. Each is
        ``"shipped"``, which is the default, a model's file, a training's folder, or a model from
        `fit`. A method that reads a model runs with each, and any other runs once.
    jobs
        How many runs to make at once. They divide the cores, unless ``workers`` is given. Methods
        that use several, such as the annealers and the searches of pods, then get less done.
    full
        Whether to return the single runs and the pairs too.
    **options
        Those of `solve`, for each run. ``time_limit`` is 6 seconds, unless ``iterations`` or
        ``stall`` is given. ``seed`` also decides the generated instances.

    Returns
    -------
    DataFrame
        A row for each group, method and model, with the columns of ``table.csv``:

        - ``group``, ``method`` and ``model``, which is empty for a method that reads none.
        - The mean objective under its own name, such as ``throughput``.
        - ``difference`` from the group's best row, and ``interval``, which is half the width of
          that difference's paired 95% interval. Both are in the objective's unit.
          ``against_best_%`` and ``interval_%`` are the same as percentages of the best.
        - ``established``: whether that interval leaves out zero.
        - ``primal_integral``, in seconds. The lower it is, the sooner good plans were found.
        - The number of ``instances``, and the means of the runs' other figures.

        With ``full=True``, a named tuple of three DataFrames: that `table`, the `runs` with a row
        for each solve, and the `pairs` with the difference between each two rows of a group.

    Raises
    ------
    InputError
        If an argument is wrong. That is found before the first run.

    Examples
    --------
    >>> import lto
    >>> table = lto.evaluate(size="small-tight", methods=["lto", "random"], iterations=1)
    >>> table[["method", "model", "instances"]].values.tolist()
    [['lto', 'shipped', 3], ['random', '', 3]]
    >>> table, runs, pairs = lto.evaluate(methods="lto", iterations=1, full=True)
    >>> len(runs)
    6
    """
    keys = validate(_Keys, {"size": size, "count": count, "methods": methods, "jobs": jobs})
    if "method" in options:
        raise InputError("evaluate takes methods=, which is one method or a list, and not method=")
    if (one_model := options.pop("model", None)) is not None and models is not None:
        raise InputError("give either model= or models=")
    given_models = one_model if models is None else models
    if all(options.get(limit) is None for limit in ("time_limit", "iterations", "stall")):
        options["time_limit"] = DEFAULT_TIME_LIMIT_S
    settings = Settings.of(options)

    instance_sources = _sources(instances, problem, keys, settings.seed)
    chosen = load_problem(instance_sources[0].problem)
    settings = read_plan_keys(chosen, settings)
    by_label = _read_models(SHIPPED_MODEL if given_models is None else given_models, chosen)
    first_model = next(iter(by_label.values()))

    def solver(method: str, model: Model) -> AnySolver:
        return Solver(chosen, replace(settings, method=method), model)

    compared = contenders(
        keys.methods or sources.problem_defaults(chosen.name).evaluation_methods,
        list(by_label),
        reads_model=lambda method: solver(method, first_model).uses("model"),
    )
    model_of = {contender: by_label.get(contender.model, first_model) for contender in compared}
    solvers = [solver(contender.method, model) for contender, model in model_of.items()]

    has_idle_models = given_models is not None and not any(own.model for own in compared)
    idle = idle_key_warnings(solvers, also_set=["models"] if has_idle_models else [])
    if instances is not None and (size or count):
        idle.append(sources.IDLE_SIZES)
    for text in idle:
        warnings.warn(text, NoEffectWarning, stacklevel=2)

    originals = {source.name: source.load() for source in instance_sources}
    for text in cautions_for_all(chosen, originals.values(), settings.warehouse):
        warnings.warn(text, stacklevel=2)

    runs = [(source, contender) for source in instance_sources for contender in compared]
    changed = {
        name: with_changes(chosen, instance, settings.warehouse)
        for name, instance in originals.items()
    }
    solves = [
        _Solve(
            instance=changed[source.name],
            settings=replace(settings, method=contender.method, warehouse={}),
            model=model_of[contender],
        )
        for source, contender in runs
    ]
    trials = [
        Trial(group=source.group, instance=source.name, contender=contender, result=result)
        for (source, contender), result in zip(runs, _solve_all(solves, keys.jobs), strict=True)
    ]
    tables = Comparison(trials, chosen, solvers[0].limits.seconds).tables()
    return tables if full else tables.table


def _sources(
    instances: Instances | None, problem: str | None, keys: _Keys, seed: int
) -> list[Source]:
    if instances is not None:
        return sources.given(problem, instances)
    defaults = sources.problem_defaults(problem or "pods")
    sizes = keys.size or defaults.evaluation_sizes
    count = (keys.count or DEFAULT_COUNT) * len(sizes)
    return sources.generated(defaults.name, sizes, count, seed, Purpose.EVALUATION)


def _read_models(models: object, problem: AnyProblem) -> dict[str, Model]:
    """By label. One that is in no file is called after its place in the list."""
    if isinstance(models, Mapping):
        given = {str(label): model for label, model in models.items()}
    else:
        listed = [models] if isinstance(models, str) or not isinstance(models, Iterable) else models
        by_source = {
            fspath(model) if isinstance(model, str | PathLike) else f"model-{number}": model
            for number, model in enumerate(listed, start=1)
        }
        given = dict(zip(model_labels(list(by_source)), by_source.values(), strict=True))
    if not given or "" in given:
        raise InputError("models: there must be at least one, and each needs a label")
    return {label: _read_model(model, problem) for label, model in given.items()}


def _read_model(model: object, problem: AnyProblem) -> Model:
    if isinstance(model, Model):
        return model
    if not isinstance(model, str | PathLike):
        raise InputError(f"models: {model!r:.60} is neither a model nor the path of one")
    if model == SHIPPED_MODEL:
        return model_named(problem, None)
    if fspath(model).startswith(tuple(STORED_MODELS)):
        raise InputError(f"models: only the commands read from MLflow; download {model} first")
    return read_model(Path(model), problem.name)


@dataclass(frozen=True)
class _Solve:
    """One run, as plain data that a worker can be sent."""

    instance: AnyInstance
    settings: Settings
    model: Model

    def run(self, cores: int) -> AnyResult:
        """The result, without the instance and the plan, for which a table has no use."""
        settings = replace(self.settings, workers=self.settings.workers or cores)
        solver = Solver(load_problem(self.instance.problem), settings, self.model)
        result = solver.solve(self.instance)
        # A search that was cut short can't be compared.
        if result.stopped_by == "interrupt":
            raise KeyboardInterrupt
        return replace(result, instance=None, plan=None)


def _solve_all(solves: list[_Solve], jobs: int) -> list[AnyResult]:
    at_once = min(jobs, len(solves))
    cores = max(1, cpu_count() // at_once)
    if at_once == 1:
        return [solve.run(cores) for solve in solves]

    # Else each worker would compile the kernels for itself, and slow the searches of the others.
    for solve in {solve.settings.method: solve for solve in reversed(solves)}.values():
        replace(solve, settings=replace(solve.settings, time_limit=0)).run(cores=1)
    with parallel_config("loky", inner_max_num_threads=cores, **worker_options()):
        return list(Parallel(at_once, batch_size=1)(delayed(solve.run)(cores) for solve in solves))
