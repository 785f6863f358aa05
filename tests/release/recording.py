"""Digests of generated instances and of plans, to notice any change in them.

The instances must never change: a size and a seed give the same one in every release. A plan may,
when a method is changed on purpose. Then record the plans anew, and say why in the commit:

    python -m tests.release.recording
"""

import hashlib
import json
import platform
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import lto
from lto.problems import load_problem
from tests.support import ROOT

INSTANCES = ROOT / "tests" / "data" / "recorded" / "instances.json"
PLANS = ROOT / "tests" / "data" / "recorded" / "plans.json"

SIZES = {
    "pods": "small-tight",
    "sorting": "abc-15",
    "totes": "II-1",
    "energy": "small",
    "pickers": "isg2",
}
# For the methods that solve a whole model.
TINY_SIZES = SIZES | {"sorting": "abc-6", "totes": "I-4", "energy": "tiny", "pickers": "isg1"}
WHOLE_MODELS = {"exact", "dec-exact", "mpmd", "oracle", "stochastic", "crg", "crg-timed", "cg"}
ANNEALERS = {"anneal", "hybrid", "rmha"}


def environment():
    """What a plan depends on, besides our code."""
    libraries = {name: version(name) for name in ("numba", "numpy", "ortools", "scipy")}
    return {"machine": platform.machine(), "system": platform.system(), **libraries}


def instance_digest(problem, size):
    with TemporaryDirectory() as folder:
        lto.write_instance(lto.generate(size, seed=5, problem=problem), folder)
        return _digest(Path(folder), load_problem(problem).instance_files)


def plan_record(problem, method):
    """The objective is there for the reader of a failure."""
    instance = _instance(problem, method)
    if method in ANNEALERS:
        result = lto.solve(instance, method=method, seed=3, iterations=2000, workers=2)
    else:
        result = lto.solve(instance, method=method, seed=3, iterations=4, workers=1)
    with TemporaryDirectory() as folder:
        lto.write_plan(result, folder)
        digest = _digest(Path(folder), load_problem(problem).plan_files)
    return f"{result.objective} {digest}"


def _instance(problem, method):
    sizes = TINY_SIZES if method in WHOLE_MODELS else SIZES
    instance = lto.generate(sizes[problem], seed=1, problem=problem)
    if problem == "pods" and method in ("exact", "greedy"):
        orders = dict(list(instance.orders.items())[:5])
        return replace(instance, orders=orders, warehouse=replace(instance.warehouse, periods=8))
    return instance


def _digest(folder, names):
    contents = [(folder / name).read_bytes() for name in sorted(names)]
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


def record_plans():
    plans = {
        problem: {
            method: plan_record(problem, method) for method in load_problem(problem).method_names
        }
        for problem in SIZES
    }
    PLANS.write_text(json.dumps({"environment": environment(), "plans": plans}, indent=2) + "\n")


if __name__ == "__main__":
    record_plans()
