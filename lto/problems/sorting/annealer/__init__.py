"""Simulated annealing of pieces and points together.

Finding the makespan takes a pass over the whole wave, so a run has two phases. The *travel phase*
anneals the travel instead, which a move changes only locally. In it, two orders may *clash*, or
overlap at one point, at a rising price. The *makespan phase* starts from the best valid allocation,
allows no clash, and anneals the makespan itself.

Costs are in slots of one robot's travel.
"""
