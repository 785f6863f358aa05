"""Fill the cache with every problem's kernels, on two cores."""

from concurrent.futures import ProcessPoolExecutor

import lto

SIZES = {
    "pods": "small-tight",
    "totes": "II-1",
    "energy": "tiny",
    "sorting": "abc-15",
    "pickers": "isg1",
}
# A problem, with methods that share kernels. The slowest come first, so the cores end together.
BATCHES = [
    ("pods", ["lto"]),
    ("pods", ["anneal"]),
    ("totes", ["anneal", "rmha"]),
    ("energy", ["anneal"]),
    ("pickers", ["anneal"]),
    ("sorting", ["anneal", "dec"]),
]


def compile_methods(problem, methods):
    instance = lto.generate(SIZES[problem], problem=problem)
    for method in methods:
        lto.solve(instance, method=method, iterations=1, workers=1)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        for batch in [pool.submit(compile_methods, *batch) for batch in BATCHES]:
            batch.result()
