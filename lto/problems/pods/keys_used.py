"""The keys that have an effect on each method. Users are warned if they set others."""

from lto.problems.method_keys import (
    ANNEALER,
    LTO,
    NONE,
    REPAIRS,
    SEARCHES,
    SEED,
    START,
    WHOLE_MODEL,
    WITH_TABU,
    WORKERS,
)
from lto.problems.pods import SolveKeys

_BY_METHOD = {
    **{method: keys | WORKERS for method, keys in SEARCHES.items()},
    "anneal": ANNEALER,
    "hybrid": ANNEALER | LTO,
    "domain": WITH_TABU | WORKERS,
    "exact": WHOLE_MODEL,
    "greedy": NONE,
    "two-stage": REPAIRS | ANNEALER,
    "three-stage": REPAIRS | ANNEALER,
}


def keys_used(method: str, options: SolveKeys) -> frozenset[str]:
    """Those of a method, and those of the windows or regions that it may be run on."""
    used = _BY_METHOD[method] | SEED | {"regions", "multi_stop", "window", "keep", "keep_until"}
    if method != "greedy":
        used |= START
    if options.regions > 1:
        used |= {"split", "workers"}
        if options.split == "learned":
            used |= {"model"}
    return used
