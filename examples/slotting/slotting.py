"""Give each SKU a shelf, so that pickers walk the least. A whole problem, written on `lto.kit`."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python.cp_model import CpModel, IntVar

from lto import Fault, InputError, kit

FORMAT = 1
SKUS_BY_SIZE = {"small": 40, "large": 60}


@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``. Shelves count from 1, and stand `shelf_m` apart."""

    shelf_m: float


@dataclass(frozen=True)
class Instance:
    """A row of shelves, and by SKU, how often it is picked."""

    problem: ClassVar[str] = "slotting"

    warehouse: Warehouse
    picks: dict[str, int]


# By SKU: its shelf.
Plan = dict[str, int]


def generate(size: str, seed: int) -> Instance:
    """A random instance of a named size."""
    if size not in SKUS_BY_SIZE:
        raise InputError(f"choose a size from {', '.join(SKUS_BY_SIZE)}")
    counts = np.random.default_rng(seed).integers(1, 100, SKUS_BY_SIZE[size])
    picks = {f"S{number}": int(count) for number, count in enumerate(counts)}
    return Instance(Warehouse(shelf_m=1.5), picks)


def read_instance(folder: Path) -> Instance:
    """Read ``warehouse.yaml`` and ``skus.csv``."""
    warehouse = kit.read_settings(folder / "warehouse.yaml", Warehouse, FORMAT)
    rows = kit.read_table(folder / "skus.csv", {"sku": kit.identifier, "picks": kit.count})
    return Instance(warehouse, picks=dict(rows))


def write_instance(instance: Instance, folder: Path) -> None:
    """Write what `read_instance` reads."""
    kit.write_settings(folder / "warehouse.yaml", instance.problem, FORMAT, instance.warehouse)
    kit.write_table(folder / "skus.csv", ("sku", "picks"), instance.picks.items())


def read_plan(folder: Path) -> Plan:
    """Read ``shelves.csv``."""
    return dict(kit.read_table(folder / "shelves.csv", {"sku": kit.identifier, "shelf": kit.count}))


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    """Write what `read_plan` reads."""
    kit.write_table(folder / "shelves.csv", ("sku", "shelf"), plan.items())


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """The only rule: each SKU has a shelf of its own."""
    skus_on = Counter(plan.values())
    wrong = [sku for sku in instance.picks if not plan.get(sku) or skus_on[plan[sku]] > 1]
    return [Fault(1, "shelves", f"SKU {sku}", "needs a shelf of its own") for sku in wrong]


def metres(instance: Instance, plan: Plan) -> float:
    """The objective: the way to the shelf of every pick."""
    shelves_passed = sum(count * plan[sku] for sku, count in instance.picks.items())
    return instance.warehouse.shelf_m * shelves_passed


class Space:
    """A neighbourhood is one SKU, its anchor, and a few others that trade shelves with it."""

    shapes = 1

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.skus = list(instance.picks)
        # Each SKU has a key as an element, which is its number, and another as an anchor.
        self.key_count = 2 * len(self.skus)

    def start(self, name: str, monitor: kit.Monitor) -> Plan:
        """The SKUs in the sequence of their file."""
        return {sku: shelf for shelf, sku in enumerate(self.skus, start=1)}

    def objective(self, plan: Plan) -> float:
        """The metres walked."""
        return metres(self.instance, plan)

    def anchors(self, plan: Plan, size: kit.Size) -> kit.Anchors[int]:
        """Every SKU, described by the most that one trade with it would save."""
        numbers = np.arange(len(self.skus))
        regret = kit.feature("regret", self._savings(plan).max(axis=1), numbers)
        return kit.Anchors(
            describe=lambda: [regret],
            places=numbers.tolist(),
            parts=len(numbers) + numbers[:, None],
            values=np.zeros(len(numbers)),
        )

    def menu(self, plan: Plan, anchor: int, size: kit.Size) -> kit.Menu:
        """Every other SKU, described by what a trade with the anchor would save."""
        others = np.delete(np.arange(len(self.skus)), anchor)
        saving = kit.feature("saving", self._savings(plan)[anchor, others], np.arange(len(others)))
        quota = round(size.scale)
        return kit.Menu.of_kinds(lambda: [saving], (others, quota))

    def repair(
        self, plan: Plan, anchor: int, keys: NDArray[np.int64], effort: kit.Effort
    ) -> kit.Repair[Plan]:
        """CP-SAT shares the shelves of the neighbourhood's SKUs out among them."""
        skus = [self.skus[number] for number in (anchor, *keys)]
        model, stands_on = self._assignment_model(skus, shelves=[plan[sku] for sku in skus])
        outcome = kit.run_cp_sat(model, effort)

        repaired = dict(plan)
        for (sku, shelf), variable in stands_on.items():
            if outcome.found and outcome.solver.value(variable):
                repaired[sku] = shelf
        best = min(repaired, plan, key=self.objective)
        gain = self.objective(plan) - self.objective(best)
        return kit.Repair(best, gain=gain, proven=outcome.proven)

    def _assignment_model(
        self, skus: list[str], shelves: list[int]
    ) -> tuple[CpModel, dict[tuple[str, int], IntVar]]:
        model = CpModel()
        stands_on = {(sku, shelf): model.new_bool_var("") for sku in skus for shelf in shelves}
        for sku, shelf in zip(skus, shelves, strict=True):
            model.add_exactly_one(stands_on[sku, other] for other in shelves)
            model.add_exactly_one(stands_on[other, shelf] for other in skus)
        picks = self.instance.picks
        model.minimize(sum(picks[sku] * shelf * stands_on[sku, shelf] for sku, shelf in stands_on))
        return model, stands_on

    def _savings(self, plan: Plan) -> NDArray[np.float64]:
        """By pair of SKUs: what they would save by trading shelves, in hundreds."""
        picks = [self.instance.picks[sku] for sku in self.skus]
        shelves = [plan[sku] for sku in self.skus]
        savings = np.subtract.outer(picks, picks) * np.subtract.outer(shelves, shelves)
        return np.asarray(np.maximum(0, savings) / 100)


PROBLEM = kit.Problem[Instance, Plan](
    name="slotting",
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
