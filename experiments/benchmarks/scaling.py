"""The annealer's time a step and memory a pod, at full size and on ten such floors side by side.

Each run has a process of its own, whose libraries and kernels are left out of the memory.
It has one chain, which leaves the other core to the bound.
"""

import argparse
import resource
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from pathlib import Path

import pandas as pd
import psutil

import lto
from lto.launching.comparison import publish_table
from lto.problems.pods.generate import SCALES, generate_at

FLOORS = (1, 10)
# Equal work for each floor, so that both runs pass through the same cooling.
STEPS_PER_FLOOR = 1_000_000
# Linux gives a process's peak memory in KiB.
BYTES_PER_KIB = 1024


def measure(floors: int, seed: int) -> dict[str, float]:
    """Anneal an instance as large as so many `floors` of full size, and return its figures."""
    # A first solve loads the libraries and the kernels.
    lto.solve(lto.generate("small-tight"), iterations=1)
    idle_bytes = psutil.Process().memory_info().rss

    full = SCALES["full"]
    scale = full._replace(
        columns=floors * full.columns,
        skus=floors * full.skus,
        orders=floors * full.orders,
    )
    instance = generate_at(scale, "moderate", seed)
    result = lto.solve(instance, iterations=floors * STEPS_PER_FLOOR, seed=seed, workers=1)

    peak_bytes = BYTES_PER_KIB * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    setup_s = result.history[0].seconds
    return {
        "pods": len(instance.pods),
        "throughput": result.objective,
        "setup_s": setup_s,
        "step_us": 1e6 * (result.seconds - setup_s) / result.iterations,
        "peak_mb": peak_bytes / 1e6,
        "kb_per_pod": (peak_bytes - idle_bytes) / len(instance.pods) / 1e3,
    }


def main() -> None:
    """Measure each size with each seed, and write the means to ``scaling.csv``."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2])
    parser.add_argument("--out", type=Path, default=Path("outputs/scaling"))
    options = parser.parse_args()

    spawning = get_context("spawn")
    with ProcessPoolExecutor(max_workers=1, mp_context=spawning, max_tasks_per_child=1) as pool:
        rows = [
            pool.submit(measure, floors, seed).result()
            for seed, floors in product(options.seeds, FLOORS)
        ]
    means = pd.DataFrame(rows).groupby("pods", as_index=False).mean().round(2)
    publish_table(means, options.out / "scaling.csv")


if __name__ == "__main__":
    main()
