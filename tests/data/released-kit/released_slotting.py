"""Give each SKU a shelf, so that pickers walk the least."""

from collections import Counter
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from ortools.sat.python.cp_model import CpModel

from lto import Fault, InputError, kit

SIZES = {"small": 40, "large": 60}


@dataclass(frozen=True)
class Warehouse:
    shelf_m: float  # Shelves count from 1, and stand so far apart.


@dataclass(frozen=True)
class Instance:
    problem: ClassVar[str] = "released_slotting"
    warehouse: Warehouse
    picks: dict[str, int]  # By SKU. A plan gives each its shelf.


def generate(size, seed):
    if size not in SIZES:
        raise InputError(f"choose a size from {', '.join(SIZES)}")
    picks = np.random.default_rng(seed).integers(1, 100, SIZES[size]).tolist()
    return Instance(Warehouse(1.5), {f"S{k}": count for k, count in enumerate(picks)})


def read_instance(folder):
    warehouse = kit.read_settings(folder / "warehouse.yaml", Warehouse, 1)
    rows = kit.read_table(folder / "skus.csv", {"sku": kit.identifier, "picks": kit.count})
    return Instance(warehouse, dict(rows))


def write_instance(instance, folder):
    kit.write_settings(folder / "warehouse.yaml", instance.problem, 1, instance.warehouse)
    kit.write_table(folder / "skus.csv", ("sku", "picks"), instance.picks.items())


def read_plan(folder):
    return dict(kit.read_table(folder / "shelves.csv", {"sku": kit.identifier, "shelf": kit.count}))


def write_plan(instance, plan, folder):
    kit.write_table(folder / "shelves.csv", ("sku", "shelf"), plan.items())


def check(instance, plan):
    skus_on = Counter(plan.values())
    wrong = [sku for sku in instance.picks if not plan.get(sku) or skus_on[plan[sku]] > 1]
    return [Fault(1, "shelves", f"SKU {sku}", "needs a shelf of its own") for sku in wrong]


def metres(instance, plan):
    return instance.warehouse.shelf_m * sum(n * plan[sku] for sku, n in instance.picks.items())


class Space:
    """A neighbourhood is one SKU, its anchor, and a few others that trade shelves with it."""

    shapes = 1

    def __init__(self, instance):
        self.instance, self.skus = instance, list(instance.picks)
        self.picks = np.array(list(instance.picks.values()))
        self.key_count = 2 * len(self.skus)  # Each SKU as an element, and as an anchor.

    def start(self, name, monitor):
        return {sku: shelf for shelf, sku in enumerate(self.skus, 1)}

    def objective(self, plan):
        return metres(self.instance, plan)

    def anchors(self, plan, size):
        each = np.arange(len(self.skus))
        regret = self.savings(plan).max(axis=1)
        return kit.Anchors(
            describe=lambda: [kit.feature("regret", regret, each)],
            places=each.tolist(),
            parts=len(each) + each[:, None],
            values=np.zeros(len(each)),
        )

    def menu(self, plan, anchor, size):
        others = np.delete(np.arange(len(self.skus)), anchor)
        saving = kit.feature("saving", self.savings(plan)[anchor, others], np.arange(len(others)))
        return kit.Menu.of_kinds(lambda: [saving], (others, round(size.scale)))

    def repair(self, plan, anchor, keys, effort):
        skus, model = [self.skus[k] for k in (anchor, *keys)], CpModel()
        shelves = [plan[sku] for sku in skus]
        puts = {(sku, shelf): model.new_bool_var("") for sku in skus for shelf in shelves}
        for sku, shelf in zip(skus, shelves, strict=True):
            model.add_exactly_one(puts[sku, other] for other in shelves)
            model.add_exactly_one(puts[other, shelf] for other in skus)
        model.minimize(sum(self.instance.picks[sku] * k * put for (sku, k), put in puts.items()))
        solver, found, proven = kit.run_cp_sat(model, effort)
        moved = dict(key for key, put in puts.items() if found and solver.value(put))
        best = min(plan | moved, plan, key=self.objective)
        return kit.Repair(best, gain=self.objective(plan) - self.objective(best), proven=proven)

    def savings(self, plan):
        """What each pair of SKUs would save by trading shelves."""
        shelves = np.array([plan[sku] for sku in self.skus])
        more_picks, farther = (np.subtract.outer(it, it) for it in (self.picks, shelves))
        return np.maximum(0, more_picks * farther) / 100


PROBLEM = kit.Problem(
    name="released_slotting",
    objective_name="metres",
    objective=metres,
    check=check,
    generate=generate,
    sizes=["small"],
    instance_files=["warehouse.yaml", "skus.csv"],
    read_instance=read_instance,
    write_instance=write_instance,
    plan_files=["shelves.csv"],
    read_plan=read_plan,
    write_plan=write_plan,
    space=Space,
    features=["regret", "saving"],
)
