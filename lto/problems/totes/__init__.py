"""Robots carry totes between shelves and a conveyor of stations, for the earliest last return.

CITATION
"""

from lto.keys import NoKeys, ProblemKeys

KEYS = ProblemKeys(solve=NoKeys)

# The planner that each method runs, as a path in this package. The first is the default.
METHODS = {
    "anneal": "annealer.run.anneal",
    "lto": "lsns.space.improve",
    "random": "lsns.space.improve",
    "enhanced": "lsns.space.improve",
    "exact": "models.run.solve_whole",
    "mpmd": "models.run.solve_by_rotation",
    "rmha": "annealer.run.rotate",
    "greedy": "annealer.run.in_stages",
    "rules": "annealer.run.in_stages",
}
