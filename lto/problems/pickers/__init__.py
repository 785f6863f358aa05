"""Robots carry orders and meet pickers at the racks, for the earliest last robot.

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
    "exact": "baselines.exact.solve_whole",
    "crg": "columns.run.plan_batch",
    "crg-timed": "columns.run.plan_batch",
    "cg": "columns.run.plan_batch",
    "nearest": "baselines.nearest.plan_batch",
}
