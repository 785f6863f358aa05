"""The paper's method: large-scale neighbourhood search (LSNS) on a plan of pods.

Each iteration chooses a small part of the plan, its *neighbourhood*, and has CP-SAT plan that part
afresh, which is a *repair*. A learned model predicts which neighbourhood will gain most. The loop
and the learning serve every problem, and are in `lto.lsns`. This package holds what is particular
to pods (section 4.3 of the paper), and is best read in this sequence:

solution
    The plan that the search improves, and the blocks into which it is cut.
space, offers
    The neighbourhoods that there are to choose from.
features, views
    What the model is told of a neighbourhood.
freeing, repair, prices
    What a repair may change, its model of the picks, and its objective.
candidate_legs, travel, flexible
    Its model of the pods' movements.
run, cutting
    The methods that run the search.

A *line* is one SKU of an order, and a *bin* is one SKU on a pod. A *pick* moves units from a bin to
a line. A *leg* is one drive of a pod, a *trip* is its legs from storage to storage, and a *route*
is all its legs. A leg that leaves a station makes a *visit*, in the period in which it leaves.
Rules are numbered as ``lto check`` numbers them.
"""
