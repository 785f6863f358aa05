"""Robots carry totes between shelves and a conveyor of stations, for the earliest last return.

"The paper" in this package is: Jie Shao, Yuexin Kang and Peng Yang, *How to Use Math-heuristic
Deploy Tote-Based Storage and Retrieval Systems*, Tsinghua University.
"""

from lto.keys import NoKeys, ProblemKeys

KEYS = ProblemKeys(solve=NoKeys)

# The planner that each method runs, as a path in this package. The first is the default.
METHODS = {
    "anneal": "annealer.run.anneal",
    "lto": "lsns.space.improve",
    "random": "lsns.space.improve",
    "enhanced": "lsns.space.improve",
    "exact": "baselines.exact.solve_exactly",
    "mpmd": "baselines.mpmd.solve_by_decomposition",
    "rmha": "baselines.rmha.search_in_rotation",
    "greedy": "baselines.greedy.plan_greedily",
    "rules": "baselines.rules.plan_by_rules",
}
