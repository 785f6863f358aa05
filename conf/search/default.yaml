repair_work: 0.06  # What CP-SAT may spend on a repair, in its deterministic seconds.
cp_sat: {}         # CP-SAT's own parameters, as in search.cp_sat.linearization_level=1.

shapes: null  # The shapes that take turns, such as [long,short]. null is the problem's own.
sizes: {}     # Changes to their usual sizes, as in search.sizes.long.periods=9.

# Each shape has a scale: a multiple of its usual size, which follows what CP-SAT can solve.
first_scale: 1.0
smallest_scale: 0.5
largest_scale: 4.0
growth: 1.05     # Its factor after a repair that is proven optimal.
shrinkage: 0.93  # Its factor after any other.

tabu:
  anchor_penalty: 0.5    # For each recent use of a place, in the units of a gain.
  element_penalty: 0.15  # For each recent use of an order, a pod or the like.
  fading: 0.95           # What is left of a use after each iteration.

# How method=lto builds a neighbourhood.
anchors: 1             # It builds one at so many of the best places, and takes the best.
shortlist: 2           # CP-SAT chooses among so many times the elements that fit.
generation_work: 0.02  # What CP-SAT may spend on that choice.
noise: 0.02            # The largest random penalty on an element.

# How method=adaptive shares the turns among its selectors and the shapes.
adaptive:
  fading: 0.98      # What is left of a repair's record after each later one of the same pair.
  greed: 2.0        # A pair's chance follows this power of its gain for each unit of work.
  exploration: 0.1  # The share of turns that go to any pair.

exploration: 0.25  # While collecting with a model: the share of neighbourhoods that are random.
