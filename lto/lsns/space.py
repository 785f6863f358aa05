"""What a problem gives the search.

A neighbourhood is an anchor and some elements. In pod scheduling, the anchor is a block of stations
and periods, and the elements are orders and pods. Anchors' parts and elements have keys below
`Space.key_count`, which stay the same from one solution to the next. Values are always higher for
better solutions, so a problem that minimises a cost negates it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Flags, Floats, Ints, ints
from lto.learn.transforms import transformed_totals
from lto.runtime.effort import Effort
from lto.runtime.monitor import Monitor

Solution = TypeVar("Solution")
Anchor = TypeVar("Anchor")


class Size(NamedTuple):
    """One of a problem's shapes of neighbourhood, and a multiple of its usual size."""

    shape: int
    scale: float


class Feature(NamedTuple):
    """A feature's values on elements or, with `partners`, on pairs. Zeros may be left out."""

    name: str
    values: Floats
    elements: Ints
    partners: Ints | None = None

    def within(self, chosen: Flags) -> Floats:
        inside = chosen[self.elements]
        return self.values[inside if self.partners is None else inside & chosen[self.partners]]


def feature(name: str, values: ArrayLike, elements: Ints, partners: Ints | None = None) -> Feature:
    return Feature(name, np.asarray(values, float), elements, partners)


@dataclass(frozen=True)
class _Described:
    describe: Callable[[], list[Feature]]

    @cached_property
    def features(self) -> list[Feature]:
        """Worked out on first use, so that selectors without a model don't pay for them."""
        return self.describe()


@dataclass(frozen=True)
class Anchors(_Described, Generic[Anchor]):
    """The places where a neighbourhood could be. Features name them by position."""

    places: Sequence[Anchor]
    parts: Ints  # A row of keys for each place.
    values: Floats  # The part of the objective that the solution has in each place.


@dataclass(frozen=True)
class Menu(_Described):
    """The elements that could join one anchor. Features and needs name them by position.

    A valid choice holds every `required` element, at most ``quotas[k]`` others of kind ``k``, and
    one option of each need of each chosen element. A need with one option says "comes with".
    An element that is an option has no needs itself.
    """

    keys: Ints
    kinds: Ints
    required: Flags
    quotas: Ints
    element_needs: Ints  # Offsets into needs.
    need_options: Ints  # Offsets into options.
    options: Ints

    @classmethod
    def of_kinds(cls, describe: Callable[[], list[Feature]], *kinds: tuple[Ints, int]) -> "Menu":
        """From the keys and the quota of each kind, where no element needs another."""
        keys, quotas = zip(*kinds, strict=True)
        kind = np.repeat(np.arange(len(kinds)), list(map(len, keys)))
        no_needs = np.zeros(len(kind) + 1, np.int64), ints([0]), ints([])
        return cls(describe, np.concatenate(keys), kind, kind < 0, ints(quotas), *no_needs)

    def needs_of(self, element: int) -> list[Ints]:
        needs = range(self.element_needs[element], self.element_needs[element + 1])
        return [self.options[self.need_options[n] : self.need_options[n + 1]] for n in needs]

    def counts(self, chosen: Flags) -> Ints:
        """How much of each quota a choice uses."""
        return np.bincount(self.kinds[chosen & ~self.required], minlength=len(self.quotas))


@dataclass(frozen=True)
class Neighbourhood(Generic[Anchor]):
    anchors: Anchors[Anchor]
    position: int
    menu: Menu
    chosen: Flags

    @property
    def anchor(self) -> Anchor:
        return self.anchors.places[self.position]

    @property
    def keys(self) -> Ints:
        return self.menu.keys[self.chosen]

    @property
    def value(self) -> float:
        return float(self.anchors.values[self.position])

    def feature_totals(self) -> dict[str, float]:
        """The neighbourhood as the regression sees it: equation (19), for every transform."""
        here = np.arange(len(self.anchors.places)) == self.position
        totals: dict[str, float] = {}
        for described, chosen in ((self.anchors, here), (self.menu, self.chosen)):
            for feature in described.features:
                totals |= transformed_totals(feature.name, feature.within(chosen))
        return totals


class Repair(NamedTuple, Generic[Solution]):
    solution: Solution  # Never worse than the one that was repaired.
    gain: float
    proven: bool  # Whether the neighbourhood holds nothing better.


class Space(Protocol[Solution, Anchor]):
    """The neighbourhoods of one instance."""

    shapes: int
    key_count: int

    def start(self, name: str, monitor: Monitor) -> Solution: ...

    def objective(self, solution: Solution) -> float | None:
        """None if the solution is not valid yet."""

    def anchors(self, solution: Solution, size: Size) -> Anchors[Anchor]: ...

    def menu(self, solution: Solution, anchor: Anchor, size: Size) -> Menu: ...

    def repair(
        self, solution: Solution, anchor: Anchor, keys: Ints, effort: Effort
    ) -> Repair[Solution]: ...


AnySpace = Space[Any, Any]
