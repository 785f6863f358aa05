"""What a check reports."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass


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


class Rules:
    """The names of a problem's rules, which are numbered from 1."""

    def __init__(self, *names: str) -> None:
        self._names = names

    def fault(self, rule: int, place: str, detail: str) -> Fault:
        """The fault of breaking rule number `rule`. `Fault` describes the parameters."""
        return Fault(rule, self._names[rule - 1], place, detail)

    def once_each(self, rule: int, needed: Iterable[str], found: Iterable[str]) -> Iterator[Fault]:
        """The faults, unless each `needed` thing is `found` once in a table, and no other is."""
        counts = Counter(found)
        wanted = dict.fromkeys(needed)
        for thing in wanted | counts:
            if thing not in wanted:
                yield self.fault(rule, thing, "has a row, but nothing calls for it")
            elif counts[thing] != 1:
                yield self.fault(rule, thing, f"has {counts[thing]} rows, and needs one")
