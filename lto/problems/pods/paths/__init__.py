"""A plan driven on real paths, and what then comes of it (appendix B.3 of the paper).

The rule on traffic spreads a move over all its shortest paths. Here each move takes a single one,
and an intersection holds only whole pods. A visit for which no path is free is put off.

outcome
    The entry point, `route`, and what it returns.
dispatch
    Decides in which period each visit is made.
network
    Finds the paths, within the limits on intersections, robots and queues.
"""
