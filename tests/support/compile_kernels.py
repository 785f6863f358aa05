"""Fill the cache with every problem's kernels, on two cores: pods take as long as all others."""

from concurrent.futures import ProcessPoolExecutor

import lto

SIZES = {
    "pods": "small-tight",
    "totes": "II-1",
    "energy": "tiny",
    "sorting": "abc-15",
    "pickers": "isg1",
}


def compile_problem(problem):
    lto.solve(lto.generate(SIZES[problem], problem=problem), iterations=1, workers=1)


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(compile_problem, SIZES))
