"""What a problem gives the commands. What it gives the search is in `lto.search.space`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Protocol, TypeVar

from lto.search.job import Job
from lto.search.space import AnySpace


@dataclass(frozen=True)
class Fault:
    """One place where a plan breaks a rule.

    Attributes
    ----------
    rule, name
        The rule's number and name.
    place
        Where it is broken, such as a station and a period.
    detail
        What is wrong there.
    """

    rule: int
    name: str
    place: str
    detail: str

    def __str__(self) -> str:
        return f"rule {self.rule} ({self.name}), {self.place}: {self.detail}"


class AnyInstance(Protocol):
    problem: ClassVar[str]


class Imported(NamedTuple):
    instance: Any
    notes: list[str]


Instance = TypeVar("Instance", bound=AnyInstance)
Plan = TypeVar("Plan")
Method = Callable[[Instance, Job], Plan]


class Problem(Protocol[Instance, Plan]):
    """A package under `lto.problems` offers one of these as ``PROBLEM``."""

    name: str
    objective_name: str
    maximize: bool
    default_method: str
    methods: Sequence[str]
    starts: Sequence[str]  # The first is the default.
    options: Collection[str]  # The settings of `lto.solving` that only some problems have.
    features: Collection[str]
    format: int
    instance_files: Collection[str]
    plan_files: Collection[str]

    def generate(self, size: str, seed: int) -> Instance: ...

    def import_orders(self, file: Path, keys: Mapping[str, Any]) -> Imported:
        """Builds an instance around what `lto.files.exports` reads from an order export."""

    def read_instance(self, folder: Path) -> Instance: ...

    def write_instance(self, instance: Instance, folder: Path) -> None: ...

    def read_plan(self, folder: Path) -> Plan: ...

    def write_plan(self, instance: Instance, plan: Plan, folder: Path) -> None: ...

    def check(self, instance: Instance, plan: Plan) -> list[Fault]: ...

    def objective(self, instance: Instance, plan: Plan) -> float: ...

    def figures(self, instance: Instance, plan: Plan) -> dict[str, float]: ...

    def space(self, instance: Instance) -> AnySpace: ...

    def method(self, name: str) -> Method[Instance, Plan]:
        """Imports what the method needs, so that this stays off the clock."""
