"""Declaring the keys that users set, each with its type, its default and its help.

``lto --help`` reads these declarations and must stay instant, so this module imports no pydantic.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Annotated, NamedTuple, TypeVar, get_args

from annotated_types import Ge, Gt, Le

Value = TypeVar("Value")


class _NoFlag:
    """Has pydantic refuse ``true`` and ``false``, which it would take for 1 and 0."""

    def __get_pydantic_core_schema__(self, kind: type, schema_of: Callable[..., object]) -> object:
        from pydantic_core import core_schema

        schema = schema_of(kind)
        return core_schema.no_info_before_validator_function(_refuse_flag, schema)  # type: ignore[arg-type]


def _refuse_flag(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("expected a number")
    return value


Number = Annotated[float, _NoFlag()]
Whole = Annotated[int, _NoFlag()]
NonNegative = Annotated[Number, Ge(0)]
Count = Annotated[Whole, Ge(0), Le(10**15)]
PositiveCount = Annotated[Whole, Gt(0), Le(10**15)]
Scenarios = Annotated[PositiveCount, Le(10_000)]


def key(default: Value, help: str, *, holds_plan: bool = False) -> Value:
    """Declare a key, as a field of a dataclass whose annotation gives its type.

    Parameters
    ----------
    default
        Its value when the user gives none.
    help
        What it means, for ``lto COMMAND --help``.
    holds_plan
        Whether its value is a plan of the instance. Users may give the plan's folder instead,
        which is then read for the problem, and stored with a tracked run.
    """
    return field(default=default, metadata={"help": help, "holds_plan": holds_plan})


@dataclass(frozen=True)
class NoKeys:
    """The keys of a problem that adds none to a command."""


class Key(NamedTuple):
    """One key, as `key` declared it."""

    name: str
    annotation: object
    default: object
    help: str
    holds_plan: bool

    @property
    def is_path(self) -> bool:
        """Whether users give a file or a folder for it."""
        return self.holds_plan or Path in (self.annotation, *get_args(self.annotation))


def keys_of(declaration: type) -> Iterator[Key]:
    """The keys that a dataclass declares, in its sequence."""
    for member in fields(declaration):
        yield Key(
            name=member.name,
            annotation=member.type,
            default=member.default,
            help=member.metadata.get("help", ""),
            holds_plan=member.metadata.get("holds_plan", False),
        )
