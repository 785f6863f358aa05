"""The kinds of facts and headline figures that several problems show."""

from lto.reporting.parts import Figure
from lto.words import amount, counted


def count_facts(**counts: int) -> list[str]:
    """A fact for each noun: ``order=3, robot=1`` gives "3 orders" and "1 robot"."""
    return [counted(count, noun) for noun, count in counts.items()]


def part_figure(label: str, *, part: float, whole: int, of_what: str = "") -> Figure:
    """A count out of a total, with its bar: "4", and beneath it "of 7" and then `of_what`."""
    return Figure(
        label=label,
        value=amount(part),
        remark=f"of {whole:,} {of_what}".rstrip(),
        share=part / max(1, whole),
    )


def percent_figure(label: str, *, share: float, remark: str) -> Figure:
    """A share from 0 to 1 as a whole percentage, with its bar."""
    return Figure(label=label, value=f"{share:.0%}", remark=remark, share=share)
