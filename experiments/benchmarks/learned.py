"""The benchmark of the learned search of pods, against its rivals and its own parts."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from experiments.benchmarks.contest import RIVAL, Contest, Entrant, Pair, means, ratios
from lto.launching.comparison import publish_table
from lto.research import sources
from lto.research.intervals import half_interval
from lto.research.sources import Source

# The methods of `Benchmark` that --parts chooses among.
PARTS = ("selectors", "paper", "cores", "ablation")
# Instances of these kinds are counted apart.
KINDS = ("generated", "real", "full")
RIVAL_SELECTORS = ("random", "domain", "adaptive")
_POINTS_ON_CURVE = 200


class Benchmark:
    """The parts of the benchmark, on the instances and with the `options` of the command line."""

    def __init__(self, options: argparse.Namespace) -> None:
        self._out: Path = options.out
        self._seeds: list[int] = options.seeds
        self._pace: float = options.pace
        self._contest = Contest(self._out / "runs.jsonl", options.release)
        self._by_kind = {kind: _sources(getattr(options, kind)) for kind in KINDS}
        self._of_paper = _sources(options.paper)

    def selectors(self) -> None:
        """``lto`` against the other selectors, in equal time and in a third, and the annealer."""
        quick = self._entrant("lto", 20, method="lto")
        learned = self._entrant("lto", 60, method="lto")
        rivals = [self._entrant(method, 60, method=method) for method in RIVAL_SELECTORS]
        annealer = self._entrant("anneal", 60, method="anneal")

        pairs = [Pair(ours, rival) for ours in (quick, learned) for rival in rivals]
        pairs.append(Pair(learned, annealer))
        runs = self._compare("selectors", [quick, learned, *rivals, annealer], pairs)
        searches = runs[runs["entrant"] != str(quick)]
        plot(searches, reference=annealer.name).savefig(self._out / "selectors.png", dpi=100)

    def paper(self) -> None:
        """``lto`` on the authors' own instances, whose class means they have published."""
        runs = self._contest.run(self._of_paper, [1], [self._entrant("lto", 10, method="lto")])
        if not runs.empty:
            by_class = runs.groupby("group")["objective"]
            table = by_class.agg(instances="size", mean="mean", interval=half_interval)
            publish_table(table.round(1).reset_index(), self._out / "paper.csv")

    def cores(self) -> None:
        """How much sooner two cores reach the throughput at which one core ends.

        The search starts from an empty plan, where it gains steadily. After the usual start, a unit
        more or less would move that time by half.
        """
        entrants = [
            self._entrant(f"lto, empty, workers={workers}", 10, **_search("lto", "empty", workers))
            for workers in (1, 2)
        ]
        runs = self._contest.run(self._by_kind["full"], self._seeds, entrants)
        if runs.empty:
            return
        one, two = (runs[runs["entrant"] == str(entrant)] for entrant in entrants)
        speed_ups: dict[str, list[float]] = {
            "time to the same throughput": [
                slow[-1][0] / _seconds_until(quick, objective=slow[-1][1])
                for slow, quick in zip(one["history"], two["history"], strict=True)
            ],
            "repairs": list(two["iterations"].to_numpy() / one["iterations"].to_numpy()),
        }
        rows = [
            {"measure": name, "pairs": len(its), "mean": np.mean(its), "±95%": half_interval(its)}
            for name, its in speed_ups.items()
        ]
        publish_table(pd.DataFrame(rows).round(2), self._out / "cores.csv")

    def ablation(self) -> None:
        """What the speed, the start and the learning each add, one after the other."""

        def entrant(method: str, start: str, workers: int) -> Entrant:
            name = f"{method}, {start}, workers={workers}"
            return self._entrant(name, 10, **_search(method, start, workers))

        release = self._entrant(RIVAL, 10)
        one_core = entrant("lto", "empty", workers=1)
        two_cores = entrant("lto", "empty", workers=2)
        whole = entrant("lto", "beam", workers=2)
        unlearned_from_empty = entrant("random", "empty", workers=2)
        unlearned = entrant("random", "beam", workers=2)

        pairs = [
            Pair(one_core, release),
            Pair(two_cores, one_core),
            Pair(whole, two_cores),
            Pair(two_cores, unlearned_from_empty),
            Pair(whole, unlearned),
        ]
        entrants = [release, one_core, two_cores, whole, unlearned_from_empty, unlearned]
        runs = self._compare("ablation", entrants, pairs)

        of_whole = runs[runs["entrant"] == str(whole)]
        starts = of_whole.assign(objective=[history[0][1] for history in of_whole["history"]])
        publish_table(means(starts.assign(entrant="its start")), self._out / "starts.csv")

    def _entrant(self, name: str, seconds: float, **options: object) -> Entrant:
        return Entrant(name=name, seconds=self._pace * seconds, options=options)

    def _compare(self, title: str, entrants: list[Entrant], pairs: Sequence[Pair]) -> pd.DataFrame:
        """Run the entrants, publish their means and ratios under a `title`, and return the runs.

        There are many generated instances, so they only get the first seed.
        """
        runs = []
        tables = []
        for kind, instances in self._by_kind.items():
            seeds = self._seeds[:1] if kind == "generated" else self._seeds
            if instances:
                runs.append(self._contest.run(instances, seeds, entrants))
                table = ratios(runs[-1], pairs)[["ratio", "pairs", "mean", "±95%"]]
                tables.append(table.assign(instances=kind))

        every_run = pd.concat(runs)
        publish_table(means(every_run), self._out / f"{title}.csv")
        publish_table(pd.concat(tables), self._out / f"{title}-ratios.csv")
        return every_run


def _sources(folders: list[Path]) -> list[Source]:
    return [source for folder in folders for source in sources.in_folder("pods", folder)]


def _search(method: str, start: str, workers: int) -> dict[str, object]:
    return {"method": method, "start": start, "workers": workers}


def _seconds_until(history: list[list[float]], objective: float) -> float:
    """When a search first had this objective. It is infinite if it never did."""
    return min((seconds for seconds, reached in history if reached >= objective), default=np.inf)


def plot(runs: pd.DataFrame, reference: str) -> Figure:
    """A panel for each group of instances, with each selector's mean throughput against time.

    The `reference` is an annealer. It spreads its cooling over its limit, so only its end is drawn.
    """
    groups = runs.groupby("group", sort=False)
    columns = min(len(groups), 4)
    rows = -(-len(groups) // columns)
    figure = Figure(figsize=(3.2 * columns, 2.9 * rows + 0.5), layout="constrained")
    for number, (group, own_runs) in enumerate(groups, start=1):
        panel = figure.add_subplot(rows, columns, number)
        for name, its_runs in own_runs.groupby("name", sort=False):
            if name == reference:
                mean = its_runs["objective"].mean()
                panel.axhline(mean, color="grey", linestyle="--", label=f"{reference}, at its end")
            else:
                panel.plot(*_mean_curve(its_runs), label=name)
        panel.set_title(str(group), parse_math=False)
        panel.grid(alpha=0.3)

    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside upper center", ncols=len(labels))
    figure.supxlabel("seconds")
    figure.supylabel("units picked")
    return figure


def _mean_curve(runs: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """The seconds from when every run has its start, and the runs' mean throughput then."""
    histories = [np.array(history) for history in runs["history"]]
    first = max(history[0, 0] for history in histories)
    seconds = np.linspace(first, runs["limit_s"].max(), _POINTS_ON_CURVE)
    curves = [
        history[np.searchsorted(history[:, 0], seconds, side="right") - 1, 1]
        for history in histories
    ]
    return seconds, np.mean(curves, axis=0)


def main() -> None:
    """Run the parts that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    folders = {
        "generated": "small and medium instances with generated orders",
        "real": "small and medium instances with real orders",
        "full": "instances of full size",
        "paper": "the authors' small and medium instances",
    }
    for name, what in folders.items():
        parser.add_argument(
            f"--{name}", nargs="+", type=Path, default=[], help=f"folders of {what}"
        )
    parser.add_argument(
        "--release",
        help="a command for an earlier lto, with {instance} {plan} {seconds} and {seed}",
    )
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2])
    parser.add_argument("--pace", type=float, default=1.0, help="multiplies every time limit")
    parser.add_argument("--out", type=Path, default=Path("outputs/learned"))
    options = parser.parse_args()
    if not any(getattr(options, kind) for kind in KINDS) and options.parts != ["paper"]:
        parser.error("name some instances, with --generated, --real or --full")

    benchmark = Benchmark(options)
    for part in options.parts:
        getattr(benchmark, part)()


if __name__ == "__main__":
    main()
