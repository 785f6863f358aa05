"""The annealer's move, which ruins a part of the picking and recreates it greedily.

`ruin` and `recreate` are its two halves, and `balance` evens out the stations afterwards. All three
change the state by the functions of `edits` alone.
"""
