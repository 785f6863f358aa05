"""The multiple-scenario approach of section 3, which decides online: one piece at a time.

It sees only the *lookahead*: the piece at the station and a few behind it. A *scenario* is the
lookahead, followed by the wave's other pieces in a random sequence. The decomposition solves each
scenario, and the piece gets the order and the point that most of those solutions give it.
"""
