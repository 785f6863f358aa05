"""Methods side by side: a table like Table 4 of the pods paper, every run's figures, and a plot."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from lto.files.output.atomic import check_own_file, replacing_file, replacing_files, starts_with
from lto.files.tables.table import write_table
from lto.launching.plots import convergence_plot
from lto.launching.terminal import show_table
from lto.problems.base import AnyProblem
from lto.solving import AnyResult

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RUNS = "runs.csv"
_TABLE = "table.csv"
_PLOT = "convergence.png"
_FILES = (_RUNS, _TABLE, _PLOT)
_DOTS_PER_INCH = 110


class Trial(NamedTuple):
    """The result of one method on the `instance` of that name. Means are taken over a `group`."""

    group: str
    instance: str
    result: AnyResult


def check_comparison_folder(folder: Path) -> None:
    """Refuse now to replace someone's own files, which may well have the names of ours."""
    kind = "part of an evaluation"
    check_own_file(folder / _RUNS, starts_with("group,instance,method,"), kind)
    check_own_file(folder / _TABLE, starts_with("group,method,"), kind)
    check_own_file(folder / _PLOT, lambda _: (folder / _RUNS).exists(), kind)


def publish_comparison(trials: Sequence[Trial], problem: AnyProblem, folder: Path) -> list[Path]:
    """Print the table, write it with every run's figures and the plot, and return the files."""
    runs = pd.DataFrame(map(_figures_of, trials))
    table = _means(runs, problem.maximize).rename(columns={"objective": problem.objective_name})
    plot = _plot(trials, problem.objective_name)
    with replacing_files(folder, _FILES) as draft:
        write_table(draft / _RUNS, runs.columns, _cells(runs))
        write_table(draft / _TABLE, table.columns, _cells(table))
        plot.savefig(draft / _PLOT, dpi=_DOTS_PER_INCH)
    _show(table)
    return [folder / name for name in _FILES]


def publish_table(table: pd.DataFrame, path: Path) -> None:
    """Write a table as CSV, and print it."""
    save_table(table, path)
    _show(table)


def save_table(table: pd.DataFrame, path: Path) -> None:
    """Write a table as CSV, without its index."""
    with replacing_file(path) as draft:
        write_table(draft, table.columns, _cells(table))


def _figures_of(trial: Trial) -> dict[str, object]:
    result = trial.result
    return {
        "group": trial.group,
        "instance": trial.instance,
        "method": result.method,
        "seed": result.seed,
        "objective": result.objective,
        "seconds": result.seconds,
        "iterations": result.iterations,
        **result.figures,
    }


def _means(runs: pd.DataFrame, maximize: bool) -> pd.DataFrame:
    """A row for each group and method, which says too how far it is from the group's best."""
    by_method = runs.drop(columns=["instance", "seed"]).groupby(["group", "method"], sort=False)
    table = by_method.mean().reset_index()

    best = table.groupby("group")["objective"].transform("max" if maximize else "min")
    against_best = 100 * (table["objective"] / best - 1)
    after_objective = list(table.columns).index("objective") + 1
    table.insert(after_objective, "against_best_%", against_best.round(1))
    return table.round(2).round({"iterations": 0})


def _plot(trials: Sequence[Trial], objective_name: str) -> "Figure":
    results_by_group = defaultdict(list)
    for trial in trials:
        results_by_group[trial.group].append(trial.result)
    methods = list(dict.fromkeys(trial.result.method for trial in trials))
    return convergence_plot(results_by_group, methods, objective_name)


def _show(table: pd.DataFrame) -> None:
    header = [column.replace("_", " ") for column in table.columns]
    show_table(header, _cells(table))


def _cells(table: pd.DataFrame) -> list[list[object]]:
    """The rows, with an empty cell for each missing value."""
    rows = []
    for row in table.to_numpy(object):
        rows.append(["" if pd.isna(cell) else cell for cell in row])
    return rows
