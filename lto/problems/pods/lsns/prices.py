"""The terms of a repair's objective.

The paper's objective is the units picked. Many plans of a block pick equally many, and some of them
leave more time, streets and small orders for later repairs. Small *prices* steer a repair to those.
"""

# The prices below are in hundredths of a unit.
PER_UNIT = 100

VISIT = 40
# For each order served. Small orders fit anywhere, so they are best kept for the gaps.
ORDER = 35
# For each period in which an order is open.
OPEN_PERIOD = 6
# For each period in which a pod queues at a station.
WAITING_PERIOD = 10
# For each place that a trip takes from other pods, on the intersections next to a station.
BLOCKING = 30
# For the longest possible leg, where storage is flexible. Shorter legs pay in proportion.
LONGEST_DRIVE = 20
# For each point of `preferences.punctuality` that a unit loses.
LATENESS = 2

# What the objective pays for a unit. It is far above `PER_UNIT`, so that it outweighs the prices.
UNIT = 2_000
