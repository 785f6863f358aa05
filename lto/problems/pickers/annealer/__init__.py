"""Simulated annealing of one batch, in compiled kernels. This is the default method.

Each order line is cut into one or more *parts*: some units from one bin. Every part has a *key*,
and parts are picked in the sequence of their keys. A move changes the robots of orders, the bins of
parts, the pickers of racks, or keys, and the batch is then simulated in full. Any keys give a valid
sequence. Once a move is accepted, each key becomes the tick at which its part is picked, so that
later moves can treat keys as times.
"""
