"""Variants of an instance of pickers, and the study that compares their makespans."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from experiments.common.cases import Variant, Variants, with_settings
from experiments.common.config import SolvingConfig
from experiments.common.figures import lines_by_first_label
from experiments.common.runs import tabulate
from experiments.common.study import studying
from experiments.common.tables import means
from lto.errors import InputError, unknown
from lto.problems.pickers.batching.batcher import first_batch
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.problem import PROBLEM

Start = TypeVar("Start")


def changed(instance: Instance, factor: str, value: float) -> Instance:
    """A copy with another value of a `factor`: ``robots``, ``pickers`` or a warehouse setting."""
    if factor == "robots":
        return replace(instance, robots=_resized(instance.robots, int(value), prefix="R"))
    if factor == "pickers":
        return replace(instance, pickers=_resized(instance.pickers, int(value), prefix="P"))
    if factor not in vars(instance.warehouse):
        raise unknown("factor", factor, ["robots", "pickers", *vars(instance.warehouse)])
    return with_settings(instance, **{factor: value})


def compare_variants(
    name: str, config: SolvingConfig, variants: Variants[Instance], columns: Sequence[str]
) -> None:
    """Solve the variants of every instance by every method, and publish their mean makespans.

    Parameters
    ----------
    name, config
        The study's name, and the values of its keys.
    variants
        Gives an instance's variants, each with two labels. The figure has a panel for each value
        of the first, and the second runs along it.
    columns
        What the table shows after the makespan.
    """
    with studying(PROBLEM, name, config) as study:
        solved = study.solve_variants(
            config.methods, lambda instance: _in_complete_panels(list(variants(instance)))
        )
        if not solved:
            raise InputError("no instance has a plan in all of its variants")

        runs = tabulate(solved, "makespan")
        panel_label, along = (label for label in solved[0].labels if label != "method")
        table = means(runs, [panel_label, "size", "method", along], ["makespan", *columns])

        figure = lines_by_first_label(table["makespan"], along, width=3.2)
        for panel, value in zip(figure.axes, table.index.unique(panel_label), strict=True):
            panel.set_title(f"{panel_label}: {value}")
        study.publish(table, figure, runs=runs)


def _resized(starts: Mapping[str, Start], count: int, prefix: str) -> dict[str, Start]:
    """So many robots or pickers, with new ids. They take the present `starts` in turn."""
    places = list(starts.values())
    return {f"{prefix}{number + 1}": places[number % len(places)] for number in range(count)}


def _in_complete_panels(variants: list[Variant[Instance]]) -> list[Variant[Instance]]:
    """Drop each panel in which a variant has no plan, so that a line's points share instances."""
    incomplete = {_panel_of(variant) for variant in variants if not _has_a_plan(variant.instance)}
    return [variant for variant in variants if _panel_of(variant) not in incomplete]


def _panel_of(variant: Variant[Instance]) -> str | float:
    """The value of its first label."""
    return next(iter(variant.labels.values()))


def _has_a_plan(instance: Instance) -> bool:
    try:
        first_batch(instance)
    except InputError:
        return False
    return True
