"""The fields of `Problem` by which the first release named a problem's keys. They keep working."""

from collections.abc import Collection
from dataclasses import fields, make_dataclass
from typing import Any

from lto.keys import NoKeys, ProblemKeys, key
from lto.problems import shipped_keys


def keys_from_released_fields(options: type | None, overrides: Collection[str]) -> ProblemKeys[Any]:
    """The keys of a problem that gives `options` for solving, and `overrides` for generating."""
    generate = [(name, object, key(None, "")) for name in overrides]
    return ProblemKeys(
        solve=_with_shipped_defaults(options) if options else NoKeys,
        generate=make_dataclass("GenerateKeys", generate, frozen=True),
    )


def _with_shipped_defaults(options: Any) -> type:
    """Such a dataclass only named keys of the problems that ship, and took their declarations."""
    shipped = shipped_keys("solve")
    declared = [shipped[field.name] for field in fields(options) if field.name in shipped]
    return make_dataclass(
        options.__name__,
        [
            (its.name, its.annotation, key(its.default, its.help, holds_plan=its.holds_plan))
            for its in declared
        ],
        bases=(options,),
        frozen=options.__dataclass_params__.frozen,
        kw_only=True,
    )
