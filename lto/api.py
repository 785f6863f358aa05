"""The Python API. The commands are built on it."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from textwrap import indent, wrap
from typing import Any, cast

from lto.errors import InputError, NoEffectWarning
from lto.files.documents import read_document
from lto.files.output.atomic import replacing_folder
from lto.idle_keys import idle_key_warnings
from lto.keys import describe_keys, keys_of
from lto.learn.model import Model
from lto.plan_folders import as_planned, drafting_plan, read_plan_keys
from lto.problems import SHIPPED, keys_by_problem, load_problem, methods_of
from lto.problems.base import AnyInstance, AnyProblem, Imported, InstanceT, PlanT
from lto.problems.faults import Fault
from lto.solving import Result, Settings, Solver
from lto.what_if import cautions, differences, with_changes

Location = str | PathLike[str]
Changes = Mapping[str, object]


def read_instance(
    folder: Location, *, warehouse: Changes | None = None, for_plan: Location | None = None
) -> Any:
    """Read an instance: a warehouse with its orders.

    Parameters
    ----------
    folder
        It holds a few tables, and a ``warehouse.yaml`` that names the problem.
    warehouse
        Values that take the place of those in ``warehouse.yaml``, such as ``{"robots": 20}``.
        For a plan to record such changes, give them to `solve` instead.
    for_plan
        The folder of a plan. The instance gets the changes to the warehouse that it records.

    Returns
    -------
    instance
        Plain data, whose attributes depend on the problem.

    Raises
    ------
    InputError
        If a file is missing or wrong. Every function of `lto` raises it for bad input.
    """
    folder = _path("folder", folder)
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder")
    settings = folder / "warehouse.yaml"
    document = read_document(settings)
    if "problem" not in document:
        raise InputError(f"{settings}: the key 'problem' is missing")
    try:
        problem = load_problem(document["problem"])
    except InputError as error:
        raise InputError(f"{settings}: {error}") from error

    instance = problem.read_instance(folder)
    if for_plan is None:
        return with_changes(problem, instance, _or_no_changes(warehouse))
    return as_planned(problem, instance, _path("for_plan", for_plan), _or_no_changes(warehouse))


def import_orders(file: Location, *, problem: str = "pods", **options: object) -> Imported[Any]:
    """Make an instance from an order export, generating what of the warehouse is not given.

    Parameters
    ----------
    file
        A table of order lines, as CSV, a workbook or Parquet, or a file with a basket on each line.
    problem
        ``"pods"``, ``"sorting"`` or ``"energy"``.
    columns : dict, optional
        Such as ``{"order": "Ref"}``. By default, columns are found by their usual names.
    warehouse : path, optional
        Your own settings: any keys of ``warehouse.yaml``.
    seed : int, default 0
        For what is generated.
    **options
        The other keys that ``lto import --help`` lists, without ``out`` and ``track``.

    Returns
    -------
    instance
        For `solve` or `write_instance`.
    notes : list of str
        Sentences for the user: all that was chosen, left out or generated.
    """
    importer = load_problem(problem).import_orders
    if importer is None:
        raise InputError(f"the problem {problem!r} has no import: an export says too little")
    return importer(_path("file", file), options)


def write_instance(instance: AnyInstance, folder: Location) -> None:
    """Write an instance, so that `read_instance` and the commands can read it.

    Parameters
    ----------
    instance
        From `read_instance`, `import_orders` or `generate`.
    folder
        An earlier instance there is replaced. A folder that holds anything else is refused.
    """
    problem = problem_of(instance)
    with replacing_folder(_path("folder", folder), problem.instance_files) as draft:
        problem.write_instance(instance, draft)


def generate(
    size: str,
    *,
    seed: int = 0,
    problem: str = "pods",
    warehouse: Changes | None = None,
    **overrides: object,
) -> Any:
    """Draw a random instance.

    Parameters
    ----------
    size
        Such as ``"small-tight"`` for pods, ``"abc-100"`` for sorting, ``"III-1"`` for totes,
        ``"large"`` for energy or ``"isg4"`` for pickers.
    seed
        A size and a seed always give the same instance.
    problem
        The name of a problem that ships, or of one that is installed.
    warehouse
        Settings that take the place of the size's own, such as ``{"periods": 60}``.
    **overrides
        The problem's own keys, such as ``orders=50``, which change a part of the size.
    """
    chosen = load_problem(problem)
    declared = [key.name for key in keys_of(chosen.keys.generate)]
    for name in overrides:
        if name not in declared:
            advice = f"; choose from {', '.join(declared)}" if declared else ""
            raise InputError(f"{name}= has no meaning for the problem {problem!r}{advice}")
    checked_seed = Settings.of({"seed": seed}).seed
    instance = chosen.generate(size, checked_seed, **overrides)
    return with_changes(chosen, instance, _or_no_changes(warehouse))


def solve(instance: InstanceT, **options: object) -> Result[InstanceT, Any]:
    """Plan an instance. Ctrl-C ends the search early, with the best plan so far.

    Parameters
    ----------
    instance
        From `read_instance`, `import_orders` or `generate`. A folder must be read first.
    method : str, optional
        By default the problem's best, which is ``"anneal"`` for those that ship. ``"lto"`` is the
        learned search, and ``"random"`` the same search without its model. The notes below list
        each problem's methods.
    time_limit : float, optional
        In seconds. By default 10, or none if `iterations` or `stall` is given. The first run of an
        annealer or a search also compiles it, which can take a minute and doesn't count.
    iterations : int, optional
        Stop after so many repairs, or so many steps of an annealer.
    stall : int, optional
        Stop after so many iterations in a row that improve nothing.
    seed : int, default 0
        Equal seeds and `workers` give equal plans, unless a time limit ends or paces the search.
    workers : int, optional
        How many cores to use. By default, all. For pods, the searches make several repairs at
        once. Those of the other problems keep to one core.
    start : str, optional
        The first plan. For pods, ``"empty"``, ``"greedy"`` or ``"beam"``, which takes up to a
        twentieth of the time. That is the default of ``lto``, ``random``, ``domain``, ``enhanced``
        and ``adaptive``. The other methods start from ``"empty"``.
    model : path or Model, optional
        From `fit`, or the file or folder that ``lto train`` made. By default, ``"shipped"``.
    candidates : int, default 16
        How many random neighbourhoods ``method="enhanced"`` compares in each iteration.
    search : dict, optional
        The constants of the neighbourhood search, such as ``{"tabu": {"fading": 0.9}}``.
        ``lto solve --help`` lists them.
    anneal : dict, optional
        Those of the problem's annealer, such as ``{"first_temperature": 0.3}``.
    warehouse : dict, optional
        Changes to the warehouse's settings for this run, such as ``{"robots": 20}``. The result's
        `instance` has them.
    plugins : list, optional
        Features and selectors of your own, or the files or modules that hold them. See
        `lto.kit.own_feature` and `lto.kit.own_selector`.

    Returns
    -------
    Result
        The `plan`, which has passed `check`. Its `objective` is the units picked for pods, and
        `bound` is a value that no plan can beat. ``help(lto.Result)`` describes the rest.

    Raises
    ------
    InputError
        If an option is wrong, or belongs to another problem.

    Warns
    -----
    NoEffectWarning
        If an option has no effect on the method.

    Examples
    --------
    >>> import lto
    >>> instance = lto.generate("small-tight", seed=1)
    >>> result = lto.solve(instance, method="lto", iterations=3)
    >>> result.objective > 0
    True
    >>> lto.write_plan(result, "plan")
    """
    problem = problem_of(instance)
    model = options.pop("model") if isinstance(options.get("model"), Model) else None
    settings = read_plan_keys(problem, Settings.of(options), instance)
    solver = Solver(problem, settings, cast(Model | None, model))
    also_set = ["model"] if model else []
    for warning in idle_key_warnings([solver], also_set=also_set, used_elsewhere=()):
        warnings.warn(warning, NoEffectWarning, stacklevel=2)
    changed = with_changes(problem, instance, settings.warehouse)
    for caution in cautions(problem, instance, changed):
        warnings.warn(caution, stacklevel=2)
    return solver.solve(changed)


def check(instance: AnyInstance, plan: object, *, warehouse: Changes | None = None) -> list[Fault]:
    """Find every fault of a plan, without a solver. The plan is valid if there are none.

    Parameters
    ----------
    instance
        The verdict is for this very instance. If `solve` was given changes to the warehouse, the
        one that it planned is the result's `instance`.
    plan
        From `read_plan`, or the `plan` of a result.
    warehouse
        Changes to the instance's settings, to ask whether the plan would hold with them.
    """
    problem = problem_of(instance)
    if isinstance(plan, str | PathLike | Result | None):
        advice = "take a result's .plan, or read a folder with lto.read_plan"
        raise InputError(f"expected a plan (got {plan!r:.60}); {advice}")
    return problem.check(with_changes(problem, instance, _or_no_changes(warehouse)), plan)


def read_plan(instance: AnyInstance, folder: Location) -> Any:
    """Read a plan, valid or not.

    Parameters
    ----------
    instance
        What the plan is for.
    folder
        As `write_plan` or ``lto solve`` wrote it. The summary may be missing.

    Warns
    -----
    UserWarning
        If the plan was made for a changed warehouse, and the instance lacks those changes.
        ``read_instance(..., for_plan=folder)`` gives one that has them.
    """
    problem = problem_of(instance)
    folder = _path("folder", folder)
    if lacking := differences(problem, instance, as_planned(problem, instance, folder, {})):
        warnings.warn(
            f"{folder} was planned for a changed warehouse: {'; '.join(map(str, lacking))}. "
            f"For that instance, call lto.read_instance with for_plan={str(folder)!r}.",
            stacklevel=2,
        )
    return problem.read_plan(folder)


def write_plan(result: Result[InstanceT, PlanT], folder: Location) -> None:
    """Write a result's plan, with a summary and the progress of its search.

    Parameters
    ----------
    result
        From `solve`.
    folder
        An earlier plan there is replaced. A folder that holds anything else is refused.
    """
    if not isinstance(result, Result):
        raise InputError(f"expected the whole result of lto.solve (got {result!r:.60})")
    with drafting_plan(result, _path("folder", folder), notes={}):
        pass


def problem_of(instance: object) -> AnyProblem:
    """An instance's problem. Anything else, such as an instance's folder, is an `InputError`."""
    if isinstance(instance, str | PathLike):
        advice = "read its folder with lto.read_instance"
    elif isinstance(instance, Result | Imported):
        advice = "take its .instance"
    elif not hasattr(instance, "problem"):
        advice = "lto.read_instance, lto.import_orders and lto.generate give one"
    else:
        return load_problem(instance.problem)
    raise InputError(f"expected an instance (got {instance!r:.60}); {advice}")


def _path(name: str, value: object) -> Path:
    if not isinstance(value, str | PathLike):
        raise InputError(f"{name}: expected a path (got {value!r:.60})")
    return Path(value)


def _or_no_changes(changes: Changes | None) -> Changes:
    return {} if changes is None else changes


def _with_problem_keys(docstring: str | None, command: str) -> str | None:
    """So that ``help`` shows the keys that the problems declare."""
    return _with_section(docstring, "Other Parameters", describe_keys(keys_by_problem(command)))


def _with_methods(docstring: str | None) -> str | None:
    lines = [
        "Each problem has these methods. Its page in docs/problems explains them, and its terms.",
        "",
    ]
    for problem in SHIPPED:
        lines += wrap(
            f"- {problem}: {', '.join(methods_of(problem))}",
            subsequent_indent="  ",
            break_on_hyphens=False,
        )
    return _with_section(docstring, "Notes", lines)


def _with_section(docstring: str | None, title: str, lines: Iterable[str]) -> str | None:
    if docstring is None:  # As under ``python -OO``.
        return None
    section = "\n".join([title, "-" * len(title), *lines])
    return f"{docstring.rstrip()}\n\n{indent(section, '    ')}\n"


solve.__doc__ = _with_methods(_with_problem_keys(solve.__doc__, "solve"))
generate.__doc__ = _with_problem_keys(generate.__doc__, "generate")
import_orders.__doc__ = _with_problem_keys(import_orders.__doc__, "import")
