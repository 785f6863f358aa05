"""What a problem gives the report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from typing_extensions import TypeVar

from lto.files.output.printed_sheets import Sheet
from lto.reporting.wording import Clock

# The defaults are for code that learns which problem it has only as it runs.
InstanceT_contra = TypeVar("InstanceT_contra", contravariant=True, default=Any)
PlanT_contra = TypeVar("PlanT_contra", contravariant=True, default=Any)


class Figure(NamedTuple):
    """A headline figure: one of the cards at the top of the page.

    Attributes
    ----------
    label
        What it measures, such as "Units picked".
    value
        As it is shown, in large type.
    remark
        A few words beneath the value, such as "of 70 ordered".
    share
        From 0 to 1. If there is one, it is drawn as a bar.
    """

    label: str
    value: str
    remark: str
    share: float | None = None


@dataclass(frozen=True, kw_only=True)
class Report:
    """A plan, ready to be shown.

    Attributes
    ----------
    title
        What kind of plan it is, such as "Shift plan".
    facts
        A few words each, about the instance.
    figures
        The objective comes first. The frame puts the gap after it.
    unit
        What the objective counts, such as "units".
    assets
        A folder with ``report.html``, which extends ``page.html``, and any styles and scripts.
        Those go into the page in the order of their names. One script defines ``draw(data)``.
    context
        The variables of ``report.html``, besides the frame's ``report``, ``search`` and ``clock``.
    data
        The argument of ``draw``. It goes into the page as JSON.
    sheets
        The pick lists.
    """

    title: str
    facts: Sequence[str]
    figures: Sequence[Figure]
    unit: str
    assets: Path
    context: Mapping[str, object]
    data: Mapping[str, object]
    sheets: Sequence[Sheet]


class Reporter(Protocol[InstanceT_contra, PlanT_contra]):
    """The module that a problem names as its ``reporter``, generic in its instance and plan."""

    def report(self, instance: InstanceT_contra, plan: PlanT_contra, clock: Clock) -> Report:
        """Describe a plan that has passed the check, with its times as `clock` shows them."""
