"""Robots sort arriving pieces to the collection points of orders, for the earliest last pickup.

Nils Boysen, Stefan Schwerdfeger and Marlin Ulmer, "Robotized sorting systems: Large-scale
scheduling under real-time conditions with limited lookahead". Otto-von-Guericke-Universität
Magdeburg, Working Paper No. 5/2022. Sections and equations in this package are that paper's.

A *wave* is a set of orders whose *pieces* reach one loading station in a given sequence. A robot
takes each piece to the collection *point* of an order that wants its SKU, and drives back. Time
passes in *slots*, and at most one piece leaves the station in each. An order holds its point
throughout its *spread*, which runs from its first piece to its last, and is *open* during it.
The objective is the *makespan*: the slot in which the last piece is picked up.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from annotated_types import Ge, Le

from lto.keys import PositiveCount, ProblemKeys, Scenarios, Whole, key
from lto.problems.sorting.limits import MOST_ORDERS, MOST_ROBOTS


@dataclass(frozen=True)
class SolveKeys:
    """The keys that sorting adds to ``lto solve``."""

    lookahead: PositiveCount = key(
        120, "How many arriving pieces method=msa sees, the present one included."
    )
    scenarios: Scenarios | None = key(
        None, "How many guesses msa makes of the pieces to come. By default, its usual number."
    )


@dataclass(frozen=True)
class GenerateKeys:
    """The keys that sorting adds to ``lto generate``. One that is not set is the size's own."""

    orders: Annotated[Whole, Ge(1), Le(MOST_ORDERS)] | None = key(
        None, "The number of orders, each with a collection point."
    )
    robots: Annotated[Whole, Ge(1), Le(MOST_ROBOTS)] | None = key(None, "The number of robots.")
    skus: Annotated[Whole, Ge(1), Le(100_000)] | None = key(
        None, "How many SKUs the orders are drawn from. A wave has only those that are drawn."
    )


@dataclass(frozen=True)
class ImportKeys:
    """The keys that sorting adds to ``lto import``."""

    points: Path | None = key(None, "A table of your collection points, with their round trips.")
    pieces: Path | None = key(None, "A table of SKUs, in the sequence of their arrival.")
    sortable: bool = key(False, "Keep only orders of 2 to 10 SKUs, with up to 10 pieces of each.")
    sample: PositiveCount | None = key(None, "Take so many orders at random. By default, all.")
    wave: PositiveCount = key(1000, "The orders whose pieces arrive mixed together.")


KEYS = ProblemKeys(solve=SolveKeys, generate=GenerateKeys, import_=ImportKeys)

# The planner that each method runs, as a path in this package. The first is the default.
METHODS = {
    "anneal": "annealer.run.anneal",
    "lto": "lsns.space.improve",
    "random": "lsns.space.improve",
    "enhanced": "lsns.space.improve",
    "adaptive": "lsns.space.improve",
    "exact": "baselines.exact.solve_whole_wave",
    "dec-exact": "baselines.dec_exact.solve_in_stages",
    "msa": "baselines.msa.run.sort_online",
    "msa-single": "baselines.msa.run.sort_online",
    "dec": "baselines.dec.solve_by_priorities",
    "rule": "baselines.dec.solve_by_priorities",
    "rnd": "baselines.dec.solve_by_priorities",
    "heu-rnd": "baselines.dec.solve_by_priorities",
    "rnd-heu": "baselines.dec.solve_by_priorities",
    "dec-lof": "baselines.dec.solve_by_priorities",
    "dec-sof": "baselines.dec.solve_by_priorities",
    "dec-ron": "baselines.dec.solve_by_priorities",
    "dec-bof": "baselines.dec.solve_by_priorities",
    "dec-le": "baselines.dec.solve_by_priorities",
    "dec-lof-le": "baselines.dec.solve_by_priorities",
}
