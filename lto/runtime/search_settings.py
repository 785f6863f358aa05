"""The config group ``search``: the constants of the neighbourhood search.

``conf/search/default.yaml`` says what each means.
"""

from dataclasses import dataclass, field
from typing import Annotated

from annotated_types import Ge, Gt, Le
from pydantic import with_config

from lto.errors import InputError
from lto.files.documents import STRICT, Names
from lto.keys import Number, PositiveCount, Share, Whole
from lto.runtime.cp_sat_parameters import check_parameters
from lto.runtime.effort import REPAIR_WORK

Work = Annotated[Number, Gt(0), Le(1e6)]
Scale = Annotated[Number, Ge(0.01), Le(1000)]
Penalty = Annotated[Number, Ge(0), Le(1e6)]


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class TabuSettings:
    """The keys of ``search.tabu``."""

    anchor_penalty: Penalty = 0.5
    element_penalty: Penalty = 0.15
    fading: Share = 0.95


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class AdaptiveSettings:
    """The keys of ``search.adaptive``."""

    fading: Share = 0.98
    greed: Annotated[Number, Ge(0), Le(100)] = 2.0
    exploration: Share = 0.1


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class SearchSettings:
    """The keys of ``search``."""

    repair_work: Work = REPAIR_WORK
    cp_sat: dict[str, object] = field(default_factory=dict)

    shapes: Names | None = None
    sizes: dict[str, dict[str, object]] = field(default_factory=dict)

    first_scale: Scale = 1.0
    smallest_scale: Scale = 0.5
    largest_scale: Scale = 4.0
    growth: Annotated[Number, Ge(1), Le(1000)] = 1.05
    shrinkage: Annotated[Number, Gt(0), Le(1)] = 0.93

    tabu: TabuSettings = TabuSettings()

    anchors: PositiveCount = 1
    shortlist: Annotated[Whole, Ge(1), Le(10**6)] = 2
    generation_work: Work = 0.02
    noise: Penalty = 0.02

    adaptive: AdaptiveSettings = AdaptiveSettings()

    exploration: Share = 0.25

    def __post_init__(self) -> None:
        if not self.smallest_scale <= self.first_scale <= self.largest_scale:
            raise InputError(
                f"search.first_scale is {self.first_scale:g}, and must lie between "
                f"search.smallest_scale ({self.smallest_scale:g}) and "
                f"search.largest_scale ({self.largest_scale:g})"
            )
        check_parameters(self.cp_sat)

    def is_of_unused_shape(self, key: str) -> bool:
        """Whether a key, such as ``search.sizes.wide.pods``, is of a shape that takes no turn."""
        if not self.shapes or not key.startswith("search.sizes."):
            return False
        _, _, shape, *_ = key.split(".")
        return shape not in self.shapes


DEFAULT_SEARCH = SearchSettings()
