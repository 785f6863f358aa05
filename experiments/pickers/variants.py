"""An instance with one thing changed, and a study of such."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import pandas as pd

from experiments.figures import draw_lines, panels
from experiments.study import Case, Labels, SolvingConfig, studying
from experiments.tables import means
from lto.errors import InputError, unknown
from lto.problems.pickers.batching.batcher import first_batch
from lto.problems.pickers.instance import Instance

Variants = Callable[[Instance], Iterable[tuple[Labels, Instance]]]


def changed(instance: Instance, factor: str, value: Any) -> Instance:
    """More robots or pickers start where the others do."""
    if factor in ("robots", "pickers"):
        starts = list(getattr(instance, factor).values())
        crew = {f"{factor[0].upper()}{k + 1}": starts[k % len(starts)] for k in range(int(value))}
        return replace(instance, **{factor: crew})
    if factor not in vars(instance.warehouse):
        raise unknown("factor", factor, ["robots", "pickers", *vars(instance.warehouse)])
    return replace(instance, warehouse=replace(instance.warehouse, **{factor: value}))


def compare(module: str, config: SolvingConfig, variants: Variants, columns: list[str]) -> None:
    """The first label has a panel for each value, and the last runs along it.

    An instance takes part in a panel only if all of its variants there have a plan.
    """
    with studying(module, config) as study:
        cases = []
        for source, instance in study.instances():
            own = [(labels, it, next(iter(labels.values()))) for labels, it in variants(instance)]
            left_out = {panel for _, variant, panel in own if not _has_a_plan(variant)}
            for method in config.methods:
                kept = (it for it in own if it[2] not in left_out)
                cases += [Case(source, it, {"method": method, **labels}) for labels, it, _ in kept]
        if not cases:
            raise InputError("no instance has a plan in all of its variants")
        runs = pd.DataFrame(run.row() for run in study.solve(cases))
        runs, (_, first, *rest) = runs.rename(columns={"objective": "makespan"}), cases[0].labels
        table = means(runs, [first, "size", "method", *rest], ["makespan", *columns])
        figure, axes = panels(1, runs[first].nunique(), width=3.2)
        for panel, value in zip(axes.flat, runs[first].unique(), strict=True):
            draw_lines(panel, table.loc[value, "makespan"], along=rest[-1])
            panel.set(title=f"{first}: {value}", ylim=(0, 1.05 * table["makespan"].max()))
        study.publish(table, figure, runs=runs)


def _has_a_plan(instance: Instance) -> bool:
    try:
        first_batch(instance)
    except InputError:
        return False
    return True
