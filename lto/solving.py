"""One run of one method: its settings, and its checked result."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, Generic, Self

import numpy as np
from joblib import cpu_count
from pydantic import with_config

from lto.errors import InputError, unknown
from lto.files.documents import STRICT, validate, validate_keys
from lto.keys import Count, NonNegative, PositiveCount, changed_keys, gather_problem_keys, keys_of
from lto.learn.model import Model, check_model, names_shipped_model, read_model
from lto.problems import shipped_keys
from lto.problems.base import InstanceT, KeysT, PlanT, Problem
from lto.problems.method_keys import WITH_TABU, is_among
from lto.runtime.job import Job
from lto.runtime.monitor import Limits, Listener, Monitor, Progress
from lto.runtime.plugins import Plugins, PluginSources, load_plugins
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings
from lto.what_if import with_changes

DEFAULT_TIME_LIMIT_S = 10.0


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options of `lto.solve`, which describes them.

    The fields are the keys that every problem has. All others are in `problem_keys`, as they were
    given, until `Solver` holds them to the problem's declaration.
    """

    method: str | None = None
    time_limit: NonNegative | None = None
    iterations: Count | None = None
    stall: PositiveCount | None = None
    seed: Count = 0
    workers: PositiveCount | None = None
    start: str | None = None
    model: Path | None = None
    candidates: PositiveCount = 16
    search: SearchSettings = DEFAULT_SEARCH
    anneal: dict[str, object] = field(default_factory=dict)
    warehouse: dict[str, object] = field(default_factory=dict)
    plugins: PluginSources = field(default_factory=list)
    problem_keys: dict[str, object] = field(default_factory=dict)

    @classmethod
    def of(cls, values: Mapping[str, object]) -> Self:
        """From keys of both kinds side by side, as users give them."""
        return validate(cls, gather_problem_keys(cls, values))

    def changed(self) -> dict[str, object]:
        """The common keys that differ from their defaults, named as in ``search.tabu.fading``."""
        common = {key.name: getattr(self, key.name) for key in fields(Settings)}
        del common["problem_keys"]
        return changed_keys(common, Settings())


@dataclass(frozen=True, kw_only=True)
class Result(Generic[InstanceT, PlanT]):
    """A plan that has passed the check, and how it was found.

    Attributes
    ----------
    problem, method, seed
        What was run.
    objective
        The units picked for pods, the energy for energy, and otherwise the makespan.
    bound
        A proven limit on the objective, or None.
    gap
        The distance between the two, as a share of the larger. At zero, the plan is optimal.
    seconds, iterations
        How long the search ran. Compiling is left out.
    stopped_by
        ``"time"``, ``"iterations"``, ``"stall"``, ``"interrupt"`` or ``"finished"``.
    figures
        Other measures of the plan and the search, by name.
    instance
        What was planned.
    plan
        The rows of each of its files, such as `moves` and `picks` for pods.
    history
        The `iteration`, `seconds` and `objective` of each improvement.
    warehouse
        The changes that the option of that name made. The `instance` has them.
    """

    problem: str
    method: str
    objective: float
    bound: float | None
    gap: float | None
    seconds: float
    seed: int
    iterations: int
    stopped_by: str
    figures: dict[str, float]
    instance: InstanceT = field(repr=False)
    plan: PlanT = field(repr=False)
    history: tuple[Progress, ...] = field(repr=False)
    warehouse: dict[str, object] = field(default_factory=dict, repr=False)


# For code that learns which problem it has only as it runs.
AnyResult = Result[Any, Any]


class Solver(Generic[InstanceT, PlanT, KeysT]):
    """Settles every default and refuses bad settings, before any search begins.

    Parameters
    ----------
    problem
        The problem whose instances it solves.
    settings
        A key that holds a plan must have the plan itself, as `read_plan_keys` leaves it.
    model
        One that is read already, in place of the file that the settings name.
    plugins
        Those that the settings name, if they are read already.
    """

    def __init__(
        self,
        problem: Problem[InstanceT, PlanT, KeysT],
        settings: Settings,
        model: Model | None = None,
        plugins: Plugins | None = None,
    ) -> None:
        self.problem = problem
        self.plugins = plugins or load_plugins(settings.plugins, problem.name)
        problem.check_plugins(self.plugins)
        methods = [*problem.method_names, *self.plugins.selectors]
        self.method = _chosen("method", settings.method, methods)
        self.keys = _own_keys(problem, settings.problem_keys)
        self.limits = _limits(settings)
        self.workers: int = settings.workers or cpu_count()
        self._settings = settings
        self._usual_start = problem.usual_start(self._planned_as)
        self.start = _chosen("start", settings.start or self._usual_start, list(problem.starts))
        self._anneal = _anneal_keys(problem, settings.anneal)
        problem.check_shapes(settings.search)

        self._model = model or model_named(problem, settings.model)
        check_model(self._model, problem.name, [*problem.features, *self.plugins.features])
        self._run = problem.method(self._planned_as)

    @property
    def recorded_start(self) -> str | None:
        """The value of ``start`` in a run's records. There, None is the problem's first start."""
        is_first = self.start == self.problem.starts[0]
        return self._settings.start if is_first else self.start

    def uses(self, key: str) -> bool:
        """Whether a key, such as ``"model"`` or ``"search.tabu.fading"``, has an effect."""
        if key == "plugins":
            is_weighed = not self._model.terms.keys().isdisjoint(self.plugins.features)
            return self._has_own_selector or (is_weighed and self.uses("model"))
        if self.is_of_unused_shape(key):
            return False

        used = self.problem.keys_used_by(self._planned_as, self.keys)
        if used is not None and self._has_own_selector:
            used = {*used, *WITH_TABU}
        return used is None or is_among(key, used)

    def is_of_unused_shape(self, key: str) -> bool:
        """Whether a key is a size of a shape that ``search.shapes`` leaves out."""
        return self._settings.search.is_of_unused_shape(key)

    def keys_set(self) -> list[str]:
        """The keys whose values are not the usual ones."""
        changed = self._settings.changed()
        # Any method can keep to one core, and naming the usual start changes nothing.
        if self._settings.workers == 1:
            del changed["workers"]
        if self._settings.start == self._usual_start:
            del changed["start"]
        declared = keys_of(self.problem.keys.solve)
        own = [key.name for key in declared if getattr(self.keys, key.name) != key.default]
        return [*changed, *own]

    @property
    def _has_own_selector(self) -> bool:
        return self.method in self.plugins.selectors

    @property
    def _planned_as(self) -> str:
        """The method whose code runs. A user's selector takes the place of the random one."""
        return "random" if self._has_own_selector else self.method

    def solve(
        self, instance: InstanceT, listener: Listener | None = None
    ) -> Result[InstanceT, PlanT]:
        """Plan an instance, and check the plan. The `listener` hears of the progress."""
        instance = with_changes(self.problem, instance, self._settings.warehouse)
        monitor = Monitor(self.limits, maximize=self.problem.maximize, listener=listener)
        job = Job(
            method=self.method,
            start=self.start,
            model=self._model,
            candidates=self._settings.candidates,
            options=self.keys,
            workers=self.workers,
            rng=np.random.default_rng(self._settings.seed),
            monitor=monitor,
            search=self._settings.search,
            anneal=self._anneal,
            plugins=replace(self.plugins, instance=instance),
        )
        plan = self._run(instance, job)
        seconds = monitor.seconds
        stopped_by = monitor.stopped_by or "finished"

        if faults := self.problem.check(instance, plan):
            raise RuntimeError(f"method {self.method} made a plan that breaks {faults[0]}")

        objective = self.problem.objective(instance, plan)
        return Result(
            problem=self.problem.name,
            method=self.method,
            objective=objective,
            bound=monitor.bound,
            gap=None if monitor.bound is None else _gap(objective, monitor.bound),
            seconds=round(seconds, 3),
            seed=self._settings.seed,
            iterations=monitor.iteration,
            stopped_by=stopped_by,
            figures=self.problem.figures(instance, plan) | monitor.figures | _timings(monitor),
            instance=instance,
            plan=plan,
            history=tuple(monitor.improvements),
            warehouse=dict(self._settings.warehouse),
        )


AnySolver = Solver[Any, Any, Any]


def _chosen(what: str, name: str | None, known: list[str]) -> str:
    """The first known name is the default."""
    if name and name not in known:
        raise unknown(what, name, known)
    return name or known[0]


def _own_keys(problem: Problem[InstanceT, PlanT, KeysT], given: Mapping[str, object]) -> KeysT:
    declared = {key.name: key for key in keys_of(problem.keys.solve)}
    for name, value in given.items():
        if name not in declared:
            _refuse_foreign_key(problem.name, name, value, list(declared))

    # A plan is for the problem's check to judge, and not for pydantic.
    typed = [key for key in declared.values() if not key.holds_plan]
    values = {key.name: given.get(key.name, key.default) for key in typed}
    plans = {key.name: given.get(key.name) for key in declared.values() if key.holds_plan}
    return problem.keys.solve(**validate_keys(typed, values), **plans)


def _refuse_foreign_key(problem: str, name: str, value: object, own_names: list[str]) -> None:
    """Another problem's key may stand at its default, since the commands pass every key."""
    shipped = shipped_keys("solve")
    if name not in shipped:
        common = [key.name for key in keys_of(Settings) if key.name != "problem_keys"]
        raise unknown("key", name, dict.fromkeys([*common, *shipped, *own_names]))
    if value != shipped[name].default:
        raise InputError(f"{name}= has no meaning for the problem {problem!r}")


def _anneal_keys(
    problem: Problem[InstanceT, PlanT, KeysT], given: Mapping[str, object]
) -> dict[str, object]:
    """Those that are `given`, and no others: methods that share an annealer differ in defaults."""
    if not given:
        return {}
    if not (keys := problem.anneal_keys()):
        raise InputError(f"the problem {problem.name!r} has no annealer for the keys of anneal")
    values = validate_keys(keys, given, group="anneal")
    return {name: values[name] for name in given}


def _limits(settings: Settings) -> Limits:
    limits = Limits(
        seconds=settings.time_limit,
        iterations=settings.iterations,
        stall=settings.stall,
    )
    return Limits(seconds=DEFAULT_TIME_LIMIT_S) if limits == Limits() else limits


def model_named(problem: Problem[InstanceT, PlanT, KeysT], path: Path | None) -> Model:
    """The model in a file or a training's folder. None and ``shipped`` name the one that ships."""
    file = problem.model if path is None or names_shipped_model(path) else path
    if file is None:
        return Model(problem.name, terms={})
    return read_model(file, problem.name)


def _timings(monitor: Monitor) -> dict[str, float]:
    means = monitor.mean_seconds()
    return {f"{part}_ms": round(1000 * seconds, 1) for part, seconds in means.items()}


def _gap(objective: float, bound: float) -> float:
    larger = max(abs(bound), abs(objective))
    return round(abs(bound - objective) / (larger or 1), 6)
