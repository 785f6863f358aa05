"""The benchmark of pod scheduling. docs/benchmarks.md gives the protocol and the results."""

import argparse
from collections.abc import Sequence
from fnmatch import fnmatch
from itertools import product
from pathlib import Path

import pandas as pd
from contest import RIVAL, Contest, Entrant, means, ratios
from matplotlib.figure import Figure

from lto.launching import sources
from lto.launching.comparison import publish_table
from lto.launching.sources import Purpose, Source
from lto.learn.model import Model, write_model

PARTS = ("speed", "regions", "ablation", "selectors")
FULL_SIZE_STATIONS = 10
ABLATION_INSTANCES = 10
PANELS_PER_ROW = 4


class Benchmark:
    def __init__(self, options: argparse.Namespace) -> None:
        self._out, self._seeds, self._pace = options.out, options.seeds, options.pace
        self._contest = Contest(options.out / "runs.jsonl", options.rival)
        found = sources.in_folder("pods", options.instances)
        found = [one for one in found if not any(fnmatch(one.name, p) for p in options.skip)]
        self._full = [one for one in found if len(one.load().stations) >= FULL_SIZE_STATIONS]
        self._smaller = [source for source in found if source not in self._full]

    def speed(self) -> None:
        """The default against the rival. Few instances are of full size, so they get every seed."""
        ours = [self._entrant("anneal", seconds) for seconds in (2, 15, 60)]
        theirs = [self._entrant(RIVAL, seconds) for seconds in (2, 15, 60, 300)]
        pairs = [*zip(ours, theirs, strict=False), (ours[1], theirs[2]), (ours[2], theirs[3])]
        runs = [
            self._compare("full", self._full, self._seeds, ours + theirs, pairs),
            self._compare("smaller", self._smaller, self._seeds[:1], ours + theirs[:3], pairs),
        ]
        plot(pd.concat(runs[::-1])).savefig(self._out / "throughput.png", dpi=100)

    def regions(self) -> None:
        def splits(method: str, count: int) -> tuple[Entrant, Entrant]:
            name, options = f"{method}, {count} regions", {"method": method, "regions": count}
            return (
                self._entrant(f"{name}, learned", 30, split="learned", **options),
                self._entrant(f"{name}, random", 30, split="random", **options),
            )

        pairs = [splits("anneal", 2), splits("anneal", 10), splits("lto", 10)]
        whole = [self._entrant(method, 30, method=method) for method in ("anneal", "lto")]
        entrants = [*(one for pair in pairs for one in pair), *whole]
        runs = self._compare("regions", self._full, self._seeds[:1], entrants, pairs)
        if not runs.empty:
            publish_table(means(runs, "throughput_of_regions"), self._out / "joined.csv")
            publish_table(ratios(runs, pairs, "throughput_of_regions"), self._out / "splits.csv")

    def ablation(self) -> None:
        """A model without terms leaves the choice of neighbourhoods to chance and the tabu."""
        write_model(Model("pods", terms={}), blank := self._out / "uninformed.json")
        trained = self._entrant("hybrid", 60, method="hybrid")
        uninformed = self._entrant("uninformed hybrid", 60, method="hybrid", model=blank)
        alone = self._entrant("anneal", 60)
        missing = max(0, ABLATION_INSTANCES - len(self._full))
        more = sources.generated("pods", ["full-moderate"], missing, 0, Purpose.EVALUATION)
        entrants, pairs = [trained, uninformed, alone], [(trained, uninformed), (trained, alone)]
        self._compare("ablation", self._full + more, self._seeds[:1], entrants, pairs)

    def selectors(self) -> None:
        methods = ("lto", "domain", "enhanced", "random", "greedy")
        entrants = [self._entrant(method, 10, method=method) for method in methods]
        pairs = list(product(entrants[:1], entrants[1:]))
        self._compare("selectors", self._smaller, self._seeds[:1], entrants, pairs)

    def _entrant(self, name: str, seconds: float, **options: object) -> Entrant:
        return Entrant(name, self._pace * seconds, options)

    def _compare(
        self,
        title: str,
        instances: list[Source],
        seeds: list[int],
        entrants: list[Entrant],
        pairs: Sequence[tuple[Entrant, Entrant]],
    ) -> pd.DataFrame:
        runs = self._contest.run(instances, seeds, entrants)
        if not runs.empty:
            publish_table(means(runs), self._out / f"{title}.csv")
            if not (table := ratios(runs, pairs)).empty:
                publish_table(table, self._out / f"{title}-ratios.csv")
        return runs


def plot(runs: pd.DataFrame) -> Figure:
    """Each point is a run of its own, because an annealer spreads its cooling over its limit."""
    groups = runs.groupby("group", sort=False)
    rows = -(-len(groups) // PANELS_PER_ROW)
    figure = Figure(figsize=(3.2 * PANELS_PER_ROW, 2.8 * rows), layout="constrained")
    for number, (group, own) in enumerate(groups, 1):
        panel = figure.add_subplot(rows, PANELS_PER_ROW, number, xscale="log")
        curves = own.pivot_table("objective", "limit_s", "name")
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
