"""Keeping a copy of the best valid plan that a chain has met.

The score only guides the search, and changes with each round's weights. Which plan is best goes by
`preferences.Rank`: most weighted units, then most punctuality, then the earliest end, and last the
fewest visits.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE, Ints
from lto.problems.pods.annealer.lookups import slot_of, station_count, visits_in
from lto.problems.pods.annealer.score import keeps_limits
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.tally import PUNCTUALITY, TALLY_LENGTH, VISITS, weighted_units_of
from lto.problems.pods.preferences import Rank

_weighted_units_of = inlined(weighted_units_of)


def best_tally(chain: Chain) -> Ints:
    """The tally of the chain's best plan."""
    return chain.best_memory[:TALLY_LENGTH]


def best_rank(chain: Chain) -> Rank:
    """The rank of the chain's best plan."""
    tally = best_tally(chain)
    return Rank(
        weighted_units=weighted_units_of(tally),
        punctuality=tally[PUNCTUALITY],
        earliness=-chain.best_end_period[0],
        fewer_visits=-tally[VISITS],
    )


@kernel
def keep_if_best(chain: Chain) -> bool:
    """Copy the present plan if it is valid and outranks the best so far. Says whether it did."""
    tally = chain.state.tally
    best = chain.best_memory
    if not keeps_limits(chain) or _service(tally) < _service(best):
        return False

    end_period = _end_period(chain)
    wins_a_tie = (end_period, tally[VISITS]) < (chain.best_end_period[0], best[VISITS])
    if _service(tally) == _service(best) and not wins_a_tie:
        return False

    memory = chain.journal.memory
    for at in range(len(best)):
        best[at] = memory[at]
    chain.best_end_period[0] = end_period
    return True


@inlined
def _service(tally: Ints) -> tuple[int, int]:
    """The first two parts of the rank, which take no search: weighted units and punctuality."""
    return _weighted_units_of(tally), tally[PUNCTUALITY]


@inlined
def _end_period(chain: Chain) -> int:
    """The period of the plan's last visit, or 0."""
    for period in range(chain.last_period, 0, -1):
        for station in range(station_count(chain)):
            for visit in visits_in(chain, slot_of(chain, station, period)):
                if chain.state.visit_pod[visit] != NONE:
                    return period
    return 0
