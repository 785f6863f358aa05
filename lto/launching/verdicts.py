"""An evaluation in the terminal: each group's ranking, and which differences are established."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean

from lto.launching.terminal import show_table, show_text
from lto.research.comparing import Comparison, Standing, percent
from lto.words import counted


def show_comparison(comparison: Comparison) -> None:
    """Print each group's ranking, and if there are several groups, that over all instances."""
    for group, standings in comparison.groups_and_all:
        instances = counted(len(standings[0].results), "instance")
        is_overall = standings is comparison.overall
        show_text(f"\nAll {instances} together" if is_overall else f"\n{group}, {instances}")
        _show_ranking(comparison.ranked(standings), comparison.problem.objective_name)
        for sentence in _verdicts(comparison, standings):
            show_text(sentence)

    show_text("")
    if len(comparison.overall) > 1 and len(comparison.overall[0].results) > 1:
        show_text(
            "A difference is established if its 95% interval (±), paired by instance, leaves out "
            "zero. One that is not may still be real: more instances narrow the interval."
        )
    show_text(
        "The lower the primal integral, the sooner a method had good plans for the whole instance."
    )


def _show_ranking(ranking: list[Standing], objective_name: str) -> None:
    best = ranking[0]
    rows = []
    for standing in ranking:
        difference = standing.against(best)
        seconds = fmean(result.seconds for result in standing.results)
        has_interval = standing is not best and len(standing.results) > 1
        interval = _percentage(difference.interval, abs(best.objective), "±")
        rows.append(
            {
                "method": standing.contender.method,
                "model": standing.contender.model,
                objective_name: f"{standing.objective:,.2f}",
                "against best %": _percentage(difference.mean, best.objective),
                "interval %": interval if has_interval else "",
                "difference": "best" if standing is best else difference.verdict,
                "primal integral": f"{standing.primal_integral:.3f}",
                "seconds": f"{seconds:.1f}",
            }
        )
    filled = [name for name in rows[0] if any(row[name] for row in rows)]
    show_table(filled, [[row[name] for name in filled] for row in rows])


def _verdicts(comparison: Comparison, standings: list[Standing]) -> Iterator[str]:
    """On each step of the ranking, and on each model against the first with the same method."""
    if len(standings) == 1:
        return
    if len(standings[0].results) == 1:
        yield "With one instance, no difference is established."
        return

    steps: dict[bool, list[str]] = {True: [], False: []}
    for better, worse in pairwise(comparison.ranked(standings)):
        step = f"{better.contender.name} over {worse.contender.name}"
        steps[better.against(worse).established].append(step)
    if steps[True]:
        yield f"Established, from one row to the next: {'; '.join(steps[True])}."
    if steps[False]:
        yield f"Not established: {'; '.join(steps[False])}."

    first_of_method: dict[str, Standing] = {}
    for standing in standings:
        first = first_of_method.setdefault(standing.contender.method, standing)
        if first is not standing:
            yield _model_verdict(comparison, standing, first)


def _model_verdict(comparison: Comparison, standing: Standing, first: Standing) -> str:
    difference = standing.against(first)
    verdict = "the difference is not established"
    if difference.established:
        is_better = (difference.mean > 0) == comparison.problem.maximize
        verdict = f"established as {'better' if is_better else 'worse'}"
    decimals = difference.decimals
    return (
        f"With {standing.contender.method}, {standing.contender.model} against "
        f"{first.contender.model}: {comparison.problem.objective_name} "
        f"{difference.mean:+,.{decimals}f} ±{difference.interval:,.{decimals}f}, {verdict}."
    )


def _percentage(amount: float, whole: float, sign: str = "") -> str:
    return f"{sign}{percent(amount, whole):z.1f}" if whole else ""
