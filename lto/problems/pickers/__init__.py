"""Robots carry orders and meet pickers at the racks, so that the last robot is back early.

A plan gives each order a robot, says which racks its units come from, and routes the robots and the
pickers. Its objective is the *makespan*: the time at which the last robot reaches packing.

"The paper", in this package, is: Lu Zhen, Zheyi Tan, René de Koster, Xueting He, Shuaian Wang and
Huiwen Wang, "Optimizing Warehouse Operations with Autonomous Mobile Robots".
"""

from lto.keys import NoKeys, ProblemKeys

KEYS = ProblemKeys(solve=NoKeys)

# The planner that each method runs, as a path in this package. The first is the default.
METHODS = {
    "anneal": "annealer.run.anneal",
    "lto": "lsns.space.improve",
    "random": "lsns.space.improve",
    "enhanced": "lsns.space.improve",
    "exact": "baselines.exact.plan_batch",
    "crg": "baselines.crg.run.plan_batch",
    "crg-timed": "baselines.crg.run.plan_batch",
    "cg": "baselines.crg.run.plan_batch",
    "nearest": "baselines.nearest.plan_batch",
}
