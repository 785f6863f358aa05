"""Robots sort arriving pieces to the collection points of orders, for the earliest last pickup.

CITATION
"""

from dataclasses import dataclass
from pathlib import Path

from lto.keys import PositiveCount, ProblemKeys, Scenarios, key


@dataclass(frozen=True)
class SolveKeys:
    """The keys that sorting adds to ``lto solve``."""

    lookahead: PositiveCount = key(120, "The pieces that msa sees, the present one included.")
    scenarios: Scenarios | None = key(
        None, "How many guesses msa makes of the pieces to come. By default, its usual number."
    )


@dataclass(frozen=True)
class ImportKeys:
    """The keys that sorting adds to ``lto import``."""

    points: Path | None = key(None, "A table of your collection points, with their round trips.")
    pieces: Path | None = key(None, "A table of SKUs, in the sequence of their arrival.")
    sortable: bool = key(False, "Keep only orders of 2 to 10 SKUs, with up to 10 pieces of each.")
    sample: PositiveCount | None = key(None, "Take so many orders at random. By default, all.")
    wave: PositiveCount = key(1000, "The orders whose pieces arrive mixed together.")


KEYS = ProblemKeys(solve=SolveKeys, import_=ImportKeys)

# The planner that each method runs, as a path in this package. The first is the default.
METHODS = {
    "anneal": "annealer.run.anneal",
    "lto": "lsns.space.improve",
    "random": "lsns.space.improve",
    "enhanced": "lsns.space.improve",
    "exact": "baselines.exact.solve_whole_wave",
    "dec-exact": "baselines.exact.solve_in_stages",
    "msa": "online.run.sort_online",
    "msa-single": "online.run.sort_online",
    "dec": "planning.by_priorities",
    "rule": "planning.by_priorities",
    "rnd": "planning.by_priorities",
    "heu-rnd": "planning.by_priorities",
    "rnd-heu": "planning.by_priorities",
    "dec-lof": "planning.by_priorities",
    "dec-sof": "planning.by_priorities",
    "dec-ron": "planning.by_priorities",
    "dec-bof": "planning.by_priorities",
    "dec-le": "planning.by_priorities",
    "dec-lof-le": "planning.by_priorities",
}
