"""Planning parts of the floor apart: the decomposition at the end of the paper's section 4.3.

A *region* has stations, pods and streets of its own. `borders` draws the regions, `split` gives
each order to one of them, `parts` makes an instance of each, and `run` plans and joins those.
"""
