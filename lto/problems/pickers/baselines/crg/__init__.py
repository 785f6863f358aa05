"""Column-and-row generation, of the paper's section 5: the methods crg, crg-timed and cg.

A *column* is one route of one robot or picker. The *master* is a linear programme that mixes the
known routes, and *pricing* uses its dual values to find routes that would improve it. The rows that
tie robots to pickers at a rack are its *linking rows*. They are only added once some route goes
there, and the rack is then *linked*. At the end, *recovery* makes a solution from the routes.

The paper's appendices are missing, so the details are ours.
"""
