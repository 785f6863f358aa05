"""One run of one method: its settings, and its checked result."""

from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np
from joblib import cpu_count
from pydantic import with_config

from lto.errors import InputError, unknown
from lto.files.documents import STRICT
from lto.keys import Count, NonNegative, PositiveCount, Scenarios
from lto.learn.model import Model, read_model
from lto.problems import load_problem
from lto.problems.base import AnyInstance
from lto.runtime.job import Job
from lto.runtime.monitor import Limits, Listener, Monitor, Progress

DEFAULT_TIME_LIMIT_S = 10.0
# The other settings are for the problems that list them as their options.
_LIMITS = ("time_limit", "iterations", "stall")
_FOR_EVERY_PROBLEM = ("method", *_LIMITS, "seed", "workers", "start", "model", "candidates")

Split = Literal["learned", "random"]


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Settings:
    """The options of `solve`."""

    method: str | None = None
    time_limit: NonNegative | None = None
    iterations: Count | None = None
    stall: PositiveCount | None = None
    seed: Count = 0
    workers: PositiveCount | None = None
    start: str | None = None
    model: Path | None = None
    candidates: PositiveCount = 16
    regions: PositiveCount = 1
    split: Split = "learned"
    multi_stop: bool = True
    window: PositiveCount | None = None
    keep: Any = None
    keep_until: Count | None = None
    lookahead: PositiveCount = 120
    scenarios: Scenarios | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    """A plan that has passed the check, and how it was found.

    Attributes
    ----------
    instance
        What was planned.
    plan
        The rows of each of its files, such as `moves` and `picks` for pods.
    objective
        The units picked for pods, the energy for energy, and otherwise the makespan.
    bound
        A proven limit on the objective, or None.
    gap
        The distance between the two, as a share of the larger. At zero, the plan is optimal.
    stopped_by
        ``"time"``, ``"iterations"``, ``"stall"``, ``"interrupt"`` or ``"finished"``.
    figures
        Other measures of the plan and the search, by name.
    history
        The `iteration`, `seconds` and `objective` of each improvement.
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
    instance: Any = field(repr=False)
    plan: Any = field(repr=False)
    history: tuple[Progress, ...] = field(repr=False)


class Solver:
    """Settles every default and refuses bad settings, before any search begins."""

    def __init__(self, problem: str, settings: Settings, model: Model | None = None) -> None:
        """A `model` that is read already takes the place of the file that the settings name."""
        self.problem, self._settings = load_problem(problem), settings
        self.method = settings.method or self.problem.method_names[0]
        if self.method not in self.problem.method_names:
            raise unknown("method", self.method, self.problem.method_names)
        self._start = settings.start or self.problem.starts[0]
        if self._start not in self.problem.starts:
            raise unknown("start", self._start, self.problem.starts)
        own = {key.name: getattr(settings, key.name) for key in fields(self.problem.options)}
        for key in fields(Settings):
            is_known = key.name in (*_FOR_EVERY_PROBLEM, *own)
            if not is_known and getattr(settings, key.name) != key.default:
                raise InputError(f"{key.name}= has no meaning for the problem {problem!r}")
        self._options = self.problem.options(**own)
        if model is None and (file := settings.model or self.problem.model):
            model = read_model(file, problem, self.problem.features)
        self._model = model or Model(problem, {})
        self.limits = Limits(settings.time_limit, settings.iterations, settings.stall)
        if self.limits == Limits():
            self.limits = Limits(seconds=DEFAULT_TIME_LIMIT_S)
        self._run = self.problem.method(self.method)

    def solve(
        self, instance: AnyInstance, listener: Listener | None = None, earlier: Any = None
    ) -> Result:
        """`earlier` is the plan that the setting ``keep`` names."""
        problem, settings = self.problem, self._settings
        monitor = Monitor(self.limits, maximize=problem.maximize, listener=listener)
        job = Job(
            method=self.method,
            start=self._start,
            model=self._model,
            candidates=settings.candidates,
            options=self._options if earlier is None else replace(self._options, keep=earlier),
            workers=settings.workers or cpu_count(),
            rng=np.random.default_rng(settings.seed),
            monitor=monitor,
        )
        plan = self._run(instance, job)
        seconds, stopped_by = monitor.seconds, monitor.stopped_by or "finished"
        if faults := problem.check(instance, plan):
            raise RuntimeError(f"method {self.method} made a plan that breaks {faults[0]}")
        timings = {f"{part}_ms": round(1000 * s, 1) for part, s in monitor.mean_seconds().items()}
        objective = problem.objective(instance, plan)
        return Result(
            problem=problem.name,
            method=self.method,
            objective=objective,
            bound=monitor.bound,
            gap=None if monitor.bound is None else _gap(objective, monitor.bound),
            seconds=round(seconds, 3),
            seed=settings.seed,
            iterations=monitor.iteration,
            stopped_by=stopped_by,
            figures=problem.figures(instance, plan) | monitor.figures | timings,
            instance=instance,
            plan=plan,
            history=tuple(monitor.improvements),
        )


def _gap(objective: float, bound: float) -> float:
    return round(abs(bound - objective) / (max(abs(bound), abs(objective)) or 1), 6)
