"""The keys of ``lto solve`` that only pods have."""

from dataclasses import dataclass
from typing import Any

from lto.errors import InputError


@dataclass(frozen=True)
class Options:
    regions: int
    split: str
    multi_stop: bool
    window: int | None
    keep: Any  # An earlier plan, which stays as it is up to and including the period below.
    keep_until: int | None

    def __post_init__(self) -> None:
        if (self.keep is None) != (self.keep_until is None):
            raise InputError("re-planning needs both keep=PLAN and keep_until=PERIOD")
        if self.regions > 1 and (self.window or self.keep is not None):
            raise InputError("regions plan the whole horizon at once, without window= or keep=")
