"""The benchmark of pod scheduling. docs/results/pods.md gives the protocol and the results."""

import argparse
import math
from collections.abc import Sequence
from fnmatch import fnmatch
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from experiments.benchmarks.contest import RIVAL, Contest, Entrant, Pair, means, ratios
from lto.launching.comparison import publish_table
from lto.learn.model import Model, write_model
from lto.research import sources
from lto.research.sources import Purpose, Source

# The methods of `Benchmark` that --parts chooses among.
PARTS = ("speed", "regions", "ablation", "selectors")

# An instance with at least so many stations is of full size.
FULL_SIZE_STATIONS = 10
ABLATION_INSTANCES = 10
PANELS_PER_ROW = 4


class Benchmark:
    """The parts of the benchmark, on the instances and with the `options` of the command line."""

    def __init__(self, options: argparse.Namespace) -> None:
        self._out: Path = options.out
        self._seeds: list[int] = options.seeds
        self._first_seed = self._seeds[:1]
        self._pace: float = options.pace
        self._contest = Contest(self._out / "runs.jsonl", options.rival)

        self._full: list[Source] = []
        self._smaller: list[Source] = []
        for source in sources.in_folder("pods", options.instances):
            if any(fnmatch(source.name, pattern) for pattern in options.skip):
                continue
            if len(source.load().stations) >= FULL_SIZE_STATIONS:
                self._full.append(source)
            else:
                self._smaller.append(source)

    def speed(self) -> None:
        """The default against the rival. Few instances are of full size, so they get every seed."""
        ours = {seconds: self._entrant("anneal", seconds) for seconds in (2, 15, 60)}
        theirs = {seconds: self._entrant(RIVAL, seconds) for seconds in (2, 15, 60)}
        their_longest = self._entrant(RIVAL, 300)
        entrants = [*ours.values(), *theirs.values()]

        at_equal_time = [Pair(ours[seconds], theirs[seconds]) for seconds in ours]
        pairs = [*at_equal_time, Pair(ours[15], theirs[60]), Pair(ours[60], their_longest)]

        full = self._compare("full", self._full, self._seeds, [*entrants, their_longest], pairs)
        smaller = self._compare("smaller", self._smaller, self._first_seed, entrants, pairs)
        plot(pd.concat([smaller, full])).savefig(self._out / "throughput.png", dpi=100)

    def regions(self) -> None:
        """The learned split of orders over regions against a random one, and against no regions."""
        pairs = [
            self._splits("anneal", regions=2),
            self._splits("anneal", regions=10),
            self._splits("lto", regions=10),
        ]
        entrants = [entrant for pair in pairs for entrant in pair]
        entrants += [self._entrant(method, 30, method=method) for method in ("anneal", "lto")]

        runs = self._compare("regions", self._full, self._first_seed, entrants, pairs)
        if not runs.empty:
            publish_table(means(runs, "throughput_of_regions"), self._out / "joined.csv")
            publish_table(ratios(runs, pairs, "throughput_of_regions"), self._out / "splits.csv")

    def ablation(self) -> None:
        """What the trained model adds to ``hybrid``, and what ``hybrid`` adds to the annealer."""
        # A model without terms leaves the choice of neighbourhoods to chance and the tabu.
        blank_model = self._out / "uninformed.json"
        write_model(Model(problem="pods", terms={}), blank_model)

        trained = self._entrant("hybrid", 60, method="hybrid")
        uninformed = self._entrant("uninformed hybrid", 60, method="hybrid", model=blank_model)
        annealer = self._entrant("anneal", 60)
        entrants = [trained, uninformed, annealer]
        pairs = [Pair(trained, uninformed), Pair(trained, annealer)]

        missing = max(0, ABLATION_INSTANCES - len(self._full))
        generated = sources.generated(
            "pods", ["full-moderate"], count=missing, seed=0, purpose=Purpose.EVALUATION
        )
        self._compare("ablation", self._full + generated, self._first_seed, entrants, pairs)

    def selectors(self) -> None:
        """The learned choice of neighbourhoods against the paper's others, and ``adaptive``."""
        learned = self._entrant("lto", 10, method="lto")
        others = [
            self._entrant(method, 10, method=method)
            for method in ("domain", "enhanced", "adaptive", "random", "greedy")
        ]
        pairs = [Pair(learned, other) for other in others]
        self._compare("selectors", self._smaller, self._first_seed, [learned, *others], pairs)

    def _entrant(self, name: str, seconds: float, **options: object) -> Entrant:
        return Entrant(name=name, seconds=self._pace * seconds, options=options)

    def _splits(self, method: str, regions: int) -> Pair:
        """A method with the learned split, and with a random one."""

        def entrant(split: str) -> Entrant:
            name = f"{method}, {regions} regions, {split}"
            return self._entrant(name, 30, method=method, regions=regions, split=split)

        return Pair(entrant("learned"), entrant("random"))

    def _compare(
        self,
        title: str,
        instances: list[Source],
        seeds: list[int],
        entrants: list[Entrant],
        pairs: Sequence[Pair],
    ) -> pd.DataFrame:
        """Run the entrants, publish their means and ratios under a `title`, and return the runs."""
        runs = self._contest.run(instances, seeds, entrants)
        if runs.empty:
            return runs

        publish_table(means(runs), self._out / f"{title}.csv")
        table = ratios(runs, pairs)
        if not table.empty:
            publish_table(table, self._out / f"{title}-ratios.csv")
        return runs


def plot(runs: pd.DataFrame) -> Figure:
    """A panel for each group of instances, with the units picked against the time limit.

    Each point is a run of its own, because an annealer spreads its cooling over its limit.
    """
    groups = runs.groupby("group", sort=False)
    rows = math.ceil(len(groups) / PANELS_PER_ROW)
    figure = Figure(figsize=(3.2 * PANELS_PER_ROW, 2.8 * rows), layout="constrained")
    for number, (group, own_runs) in enumerate(groups, start=1):
        panel = figure.add_subplot(rows, PANELS_PER_ROW, number, xscale="log")
        curves = own_runs.pivot_table(values="objective", index="limit_s", columns="name")
        for name, curve in curves.items():
            panel.plot(curve.dropna(), marker="o", label=name)
        panel.set_xticks(curves.index, [f"{seconds:g}" for seconds in curves.index])
        panel.set_title(str(group), parse_math=False)
        panel.minorticks_off()
        panel.grid(alpha=0.3)

    figure.axes[0].legend()
    figure.supxlabel("time limit, seconds")
    figure.supylabel("units picked")
    return figure


def main() -> None:
    """Run the parts that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path, help="a folder of instances")
    parser.add_argument("--rival", help="a command with {instance} {plan} {seconds} and {seed}")
    parser.add_argument("--skip", nargs="+", default=[], help="patterns of instance names")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2])
    parser.add_argument("--pace", type=float, default=1.0, help="multiplies every time limit")
    parser.add_argument("--out", type=Path, default=Path("outputs/benchmark"))
    options = parser.parse_args()

    benchmark = Benchmark(options)
    for part in options.parts:
        getattr(benchmark, part)()


if __name__ == "__main__":
    main()
