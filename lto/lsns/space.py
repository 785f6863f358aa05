"""What a problem gives the search: its space of neighbourhoods.

A neighbourhood is an *anchor*, which says where it is, and some *elements*, which say what is freed
there. For pods, the anchor is a block of stations and periods, and the elements are orders and
pods. The elements that could join one anchor are its *menu*.

Each element, and each part of an anchor, has a *key*: a number below `Space.key_count` that stays
the same from one solution to the next. By those, the search remembers where it has been.

Values and gains are always higher for better solutions, so a problem that minimises negates them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Flags, Floats, Ints, ints
from lto.errors import InputError
from lto.learn.transforms import transformed_totals
from lto.runtime.effort import Effort
from lto.runtime.monitor import Monitor

SolutionT = TypeVar("SolutionT")
AnchorT = TypeVar("AnchorT")

_MENU_TYPES = {
    "keys": np.int64,
    "kinds": np.int64,
    "required": np.bool_,
    "quotas": np.int64,
    "element_needs": np.int64,
    "need_options": np.int64,
    "options": np.int64,
}


class Size(NamedTuple):
    """How large a neighbourhood should be.

    Attributes
    ----------
    shape
        Which of the problem's kinds of neighbourhood has its turn, counted from 0.
    scale
        A multiple of that shape's usual size.
    """

    shape: int
    scale: float


class Feature(NamedTuple):
    """What the model knows of some anchors, elements or pairs of elements. See `feature`."""

    name: str
    values: Floats
    elements: Ints
    partners: Ints | None = None

    def within(self, chosen: Flags) -> Floats:
        """Its values on the `chosen` elements. A pair counts if both of its elements are chosen."""
        inside = chosen[self.elements]
        if self.partners is not None:
            inside = inside & chosen[self.partners]
        return self.values[inside]


def feature(name: str, values: ArrayLike, elements: Ints, partners: Ints | None = None) -> Feature:
    """Describe anchors, elements or pairs of elements to the model, by one number each.

    The model adds up a feature's values over all that a neighbourhood holds.

    Parameters
    ----------
    name
        Stored models and samples know the feature by it, so its meaning must never change.
    values
        One for each entry of `elements`. Zeros may be left out.
    elements
        What each value belongs to, as a position among the anchors' places or the menu's keys.
    partners
        For a feature of pairs: the position of the second element of each.
    """
    return Feature(name, np.asarray(values, float), elements, partners)


@dataclass(frozen=True)
class _Described:
    describe: Callable[[], list[Feature]]

    @cached_property
    def features(self) -> list[Feature]:
        """Worked out on first use, so that selectors without a model don't pay for them."""
        return self.describe()


@dataclass(frozen=True)
class Anchors(_Described, Generic[AnchorT]):
    """The places where a neighbourhood could be.

    Attributes
    ----------
    describe
        Returns their features, which name the places by position.
    places
        The anchors, of any type. The search only hands them back to the space.
    parts
        By place: a row of keys, such as one for each station and period of a block.
    values
        By place: the part of the objective that the solution has there, or zero.
    """

    places: Sequence[AnchorT]
    parts: Ints
    values: Floats


@dataclass(frozen=True)
class Menu(_Described):
    """The elements that could join one anchor. `of_kinds` makes a simple one.

    An element may have *needs*, each of which any one of some other elements, its *options*, meets.
    An order, for example, needs a pod for each of its SKUs. An option has no needs itself. An
    element cannot join if one of its needs has no options.

    A valid choice holds every required element, keeps to the quotas, and meets every need of what
    it holds. Features, needs and choices all name elements by their position in `keys`.

    Attributes
    ----------
    describe
        Returns the features of the elements and of their pairs.
    keys
        By element: its key.
    kinds
        By element: its kind, such as order or pod, counted from 0.
    required
        By element: whether every choice holds it.
    quotas
        By kind: the most elements that a choice may hold, besides the required ones. Less than
        0 counts as 0.
    element_needs
        The needs of element ``e`` are those from ``element_needs[e]`` to ``element_needs[e + 1]``.
    need_options, options
        The options of need ``n`` are ``options[need_options[n]:need_options[n + 1]]``.
    """

    keys: Ints
    kinds: Ints
    required: Flags
    quotas: Ints
    element_needs: Ints
    need_options: Ints
    options: Ints

    def __post_init__(self) -> None:
        """Kernels read the arrays, and check neither their types nor their indices."""
        for name, dtype in _MENU_TYPES.items():
            array = np.require(getattr(self, name), dtype, ["C_CONTIGUOUS", "WRITEABLE"])
            object.__setattr__(self, name, array)
        object.__setattr__(self, "quotas", np.maximum(0, self.quotas))
        if fault := self._fault():
            raise InputError(f"a Menu needs {fault}")

    @classmethod
    def of_kinds(cls, describe: Callable[[], list[Feature]], *kinds: tuple[Ints, int]) -> "Menu":
        """A menu in which no element is required, and none needs another.

        Parameters
        ----------
        describe
            Returns the features. Positions count through the keys of all kinds, in turn.
        *kinds
            For each kind of element: its keys, and how many of them a neighbourhood may hold.
        """
        keys, quotas = zip(*kinds, strict=True)
        counts = [len(keys_of_kind) for keys_of_kind in keys]
        elements = sum(counts)
        return cls(
            describe=describe,
            keys=np.concatenate(keys),
            kinds=np.repeat(np.arange(len(kinds)), counts),
            required=np.zeros(elements, bool),
            quotas=ints(quotas),
            element_needs=np.zeros(elements + 1, np.int64),
            need_options=ints([0]),
            options=ints([]),
        )

    def needs_of(self, element: int) -> list[Ints]:
        """The options of each of an element's needs."""
        needs = range(self.element_needs[element], self.element_needs[element + 1])
        return [self.options[self.span_of(need)] for need in needs]

    def span_of(self, need: int) -> slice:
        """Where in `options` those of a need are."""
        return slice(self.need_options[need], self.need_options[need + 1])

    def counts(self, chosen: Flags) -> Ints:
        """How much of each quota a choice uses."""
        return np.bincount(self.kinds[chosen & ~self.required], minlength=len(self.quotas))

    def _fault(self) -> str | None:
        elements = len(self.keys)
        if not self.kinds.shape == self.required.shape == (elements,):
            return "as many kinds and required as keys"
        if not _are_below(self.kinds, len(self.quotas)):
            return "a quota for each kind"
        if not _are_below(self.options, elements):
            return "options that are positions in keys"
        if not _are_starts(self.need_options, len(self.options)):
            return "need_options that rise from 0 to the number of options"
        needs = len(self.need_options) - 1
        if len(self.element_needs) != elements + 1 or not _are_starts(self.element_needs, needs):
            return "one more element_needs than keys, which rise from 0 to the number of needs"
        return None


def _are_below(positions: Ints, count: int) -> bool:
    return not len(positions) or bool(positions.min() >= 0 and positions.max() < count)


def _are_starts(starts: Ints, total: int) -> bool:
    """Whether they cut so many things into groups that lie end to end."""
    if not len(starts):
        return False
    return bool(starts[0] == 0 and starts[-1] == total and (starts[:-1] <= starts[1:]).all())


@dataclass(frozen=True)
class Neighbourhood(Generic[AnchorT]):
    """The anchor at `position` among `anchors`, with the `chosen` elements of its `menu`."""

    anchors: Anchors[AnchorT]
    position: int
    menu: Menu
    chosen: Flags

    @property
    def anchor(self) -> AnchorT:
        """Where it is."""
        return self.anchors.places[self.position]

    @property
    def parts(self) -> Ints:
        """The keys of its anchor's parts."""
        parts: Ints = self.anchors.parts[self.position]
        return parts

    @property
    def keys(self) -> Ints:
        """Those of the chosen elements."""
        return self.menu.keys[self.chosen]

    @property
    def value(self) -> float:
        """The part of the objective that the solution has at the anchor, before the repair."""
        return float(self.anchors.values[self.position])

    def feature_totals(self) -> dict[str, float]:
        """The neighbourhood as the regression sees it: equation (19), for every transform."""
        is_anchor = np.arange(len(self.anchors.places)) == self.position
        totals: dict[str, float] = {}
        for described, chosen in ((self.anchors, is_anchor), (self.menu, self.chosen)):
            for feature in described.features:
                totals |= transformed_totals(feature.name, feature.within(chosen))
        return totals


class Repair(NamedTuple, Generic[SolutionT]):
    """What came of planning a neighbourhood afresh.

    Attributes
    ----------
    solution
        Never worse than the one that was repaired.
    gain
        By how much it is better. This is what the model learns to predict.
    proven
        Whether the neighbourhood holds nothing better. Neighbourhoods grow while that is so.
    """

    solution: SolutionT
    gain: float
    proven: bool


class Space(Protocol[SolutionT, AnchorT]):
    """The neighbourhoods of one instance.

    Attributes
    ----------
    shapes
        How many kinds of neighbourhood take turns.
    key_count
        A number above every key.

    Notes
    -----
    If its gains are far from 1, give it an attribute ``usual_gain``, which scales the tabu.

    For several repairs at once, give it a method ``merge(current, base, repaired)``. A repair has
    made `repaired` of `base`, while others have made `current` of it. It returns a solution that is
    no worse than `current`, with both changes if they go together. `repair` then runs in several
    threads, and all other methods in one.
    """

    shapes: int
    key_count: int

    def start(self, name: str, monitor: Monitor) -> SolutionT:
        """The first solution of that `name`, made within the `monitor`'s limits."""

    def objective(self, solution: SolutionT) -> float | None:
        """In the problem's own direction, or None if the solution is not valid yet."""

    def anchors(self, solution: SolutionT, size: Size) -> Anchors[AnchorT]:
        """Where a neighbourhood of this size could be."""

    def menu(self, solution: SolutionT, anchor: AnchorT, size: Size) -> Menu:
        """The elements that could join an anchor, with quotas that suit the size."""

    def repair(
        self, solution: SolutionT, anchor: AnchorT, keys: Ints, effort: Effort
    ) -> Repair[SolutionT]:
        """Plan the elements with these `keys` afresh at an anchor, and leave the rest as it is."""


# The engine never looks inside a solution or an anchor, so a problem need not name their types.
AnySpace = Space[Any, Any]
