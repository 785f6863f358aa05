"""Methods, and a rival planner, side by side on a folder of instances.

Every plan is checked by lto, the rival's too. docs/benchmarks.md gives the commands.
"""

import argparse
import shlex
import subprocess
import time
from fnmatch import fnmatch
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
from joblib import Parallel, delayed

import lto
from lto.problems import load_problem
from lto.search.monitor import Progress
from lto.stages import sources
from lto.stages.comparison import Trial, publish
from lto.stages.sources import Source

RIVAL = "rival"


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path, help="a folder of instances")
    parser.add_argument("--only", nargs="+", default=["*"], help="patterns of instance names")
    parser.add_argument("--methods", nargs="+", default=["anneal"])
    parser.add_argument("--rival", help="a command with {instance} {plan} {seconds} and {seed}")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1])
    parser.add_argument("--jobs", type=int, default=1, help="runs at once, for one-core methods")
    parser.add_argument("--problem", default="pods")
    parser.add_argument("--out", type=Path, default=Path("outputs/benchmark"))
    return parser.parse_args()


def run_rival(command: str, source: Source, seconds: float, seed: int) -> lto.Result:
    instance, problem = source.load(), load_problem(source.problem)
    with TemporaryDirectory() as folder:
        values = {"instance": source.folder, "plan": folder, "seconds": seconds, "seed": seed}
        started = time.monotonic()
        words = [word.format(**values) for word in shlex.split(command)]
        subprocess.run(words, check=True, stdout=subprocess.DEVNULL)
        spent, plan = time.monotonic() - started, lto.read_plan(instance, folder)
    if faults := lto.check(instance, plan):
        raise SystemExit(f"the rival's plan for {source.name} breaks {faults[0]}")
    objective = problem.objective(instance, plan)
    return lto.Result(
        problem=problem.name,
        method=RIVAL,
        objective=objective,
        bound=None,
        gap=None,
        seconds=spent,
        seed=seed,
        iterations=0,
        stopped_by="time",
        figures=problem.figures(instance, plan),
        plan=plan,
        history=(Progress(0, min(spent, seconds), objective),),
    )


def run(source: Source, seed: int, method: str, options: argparse.Namespace) -> Trial:
    if method == RIVAL:
        result = run_rival(options.rival, source, options.seconds, seed)
    else:
        result = lto.solve(source.load(), method=method, time_limit=options.seconds, seed=seed)
    if result.stopped_by == "interrupt":
        raise KeyboardInterrupt
    print(f"{source.name}, seed {seed}, {method}: {result.objective}", flush=True)
    return Trial(source.group, source.name, result)


def show_ratios(trials: list[Trial], methods: list[str]) -> None:
    rows = ((t.instance, t.result.seed, t.result.method, t.result.objective) for t in trials)
    runs = pd.DataFrame(rows, columns=["instance", "seed", "method", "objective"])
    paired = runs.pivot(index=["instance", "seed"], columns="method", values="objective")
    for other in methods[1:]:
        ratio = paired[methods[0]] / paired[other]
        spread = f"standard error {ratio.sem():.3f}, lowest {ratio.min():.3f}"
        print(f"{methods[0]} / {other}: {ratio.mean():.3f} ({spread}, {len(ratio)} pairs)")


def main() -> None:
    options = arguments()
    found = sources.in_folder(options.problem, options.instances)
    chosen = [source for source in found if any(fnmatch(source.name, p) for p in options.only)]
    if not chosen:
        raise SystemExit("no instance matches --only")
    methods = [*options.methods, *([RIVAL] if options.rival else [])]
    runs = product(chosen, options.seeds, methods)
    trials = Parallel(options.jobs)(delayed(run)(*one, options) for one in runs)
    publish(trials, load_problem(options.problem), options.out)
    show_ratios(trials, methods)


if __name__ == "__main__":
    main()
