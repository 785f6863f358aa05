"""What a problem gives the report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from lto.files.output.printed_sheets import Sheet
from lto.reporting.wording import Clock


class Figure(NamedTuple):
    """A headline figure. Its `share`, if it has one, is drawn as a bar."""

    label: str
    value: str
    remark: str
    share: float | None = None


@dataclass(frozen=True, kw_only=True)
class Report:
    """A plan, ready to be shown.

    Attributes
    ----------
    facts
        A few words each, about the instance.
    figures
        The objective comes first. The frame puts the gap after it.
    unit
        What the objective counts, such as "units".
    assets
        A folder with ``report.html``, which extends ``page.html``, and any styles and scripts.
        One script defines ``draw(data)``.
    context, data
        For the template, and for the scripts.
    sheets
        The pick lists.
    """

    title: str
    facts: Sequence[str]
    figures: Sequence[Figure]
    unit: str
    assets: Path
    context: Mapping[str, Any]
    data: Mapping[str, Any]
    sheets: Sequence[Sheet]


class Reporter(Protocol):
    """The module ``report`` of a problem's package is one of these."""

    def report(self, instance: Any, plan: Any, clock: Clock) -> Report:
        """The plan has passed the check."""
