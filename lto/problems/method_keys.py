"""Which keys have an effect on which kind of method, so that users can be warned of the others.

A key stands for those within it too, as ``search.tabu`` does for ``search.tabu.fading``. Keys that
bear on every method, such as the limits, are in none of these sets. A test watches what each method
really reads.
"""

from collections.abc import Collection, Sequence

NONE = frozenset[str]()
SEED = frozenset({"seed"})
START = frozenset({"start"})
WORKERS = frozenset({"workers"})

# CP-SAT repairs parts of a plan, whose size follows what it can solve.
REPAIRS = SEED | {
    "search.repair_work",
    "search.cp_sat",
    "search.first_scale",
    "search.smallest_scale",
    "search.largest_scale",
    "search.growth",
    "search.shrinkage",
}
RANDOM = REPAIRS | START | {"search.shapes", "search.sizes"}
WITH_TABU = RANDOM | {"search.tabu"}
ENHANCED = WITH_TABU | {"model", "candidates"}
LTO = WITH_TABU | {
    "model",
    "search.anchors",
    "search.shortlist",
    "search.generation_work",
    "search.noise",
}
ADAPTIVE = WITH_TABU | {"search.adaptive"}
# By method, for those that every problem has.
SEARCHES = {"lto": LTO, "random": RANDOM, "enhanced": ENHANCED, "adaptive": ADAPTIVE}

ANNEALER = SEED | {"anneal", "workers"}
# CP-SAT gets a whole model. An iteration is as much work as a repair may take.
WHOLE_MODEL = SEED | {"search.repair_work", "search.cp_sat", "workers"}

# Only collecting samples explores.
COLLECTING_AT_RANDOM = RANDOM
COLLECTING_BY_MODEL = LTO | {"search.exploration"}

_FOR_EVERY_METHOD = frozenset({"method", "time_limit", "iterations", "stall", "warehouse"})


def is_among(key: str, used: Collection[str]) -> bool:
    """Whether a key, or a group that holds it, is `used` or bears on every method."""
    words = key.split(".")
    groups = (".".join(words[:length]) for length in range(1, len(words) + 1))
    return any(group in used or group in _FOR_EVERY_METHOD for group in groups)


def no_effect(keys: Sequence[str], subject: str) -> list[str]:
    """The warning that `keys` have no effect on a `subject`, if there are any."""
    if not keys:
        return []
    verb = "has" if len(keys) == 1 else "have"
    return [f"{', '.join(keys)} {verb} no effect on {subject}."]
