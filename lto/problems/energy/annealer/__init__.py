"""The default method: simulated annealing of each wave's picking, with a look at the next wave.

`look_ahead` plans a wave. `run` anneals a picking for any costs, and serves the other methods too.
"""
