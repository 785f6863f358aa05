"""The repair's objective. Units come first; among equals, it leaves most for later repairs."""

# In hundredths of a unit.
VISIT = 40
ORDER = 35  # Small orders fit anywhere, so they are best kept for the gaps.
OPEN_PERIOD = 6
WAITING_PERIOD = 10
BLOCKING = 30
LONGEST_DRIVE = 20  # Where storage is flexible. Shorter legs pay in proportion.
LATENESS = 2  # For each point of punctuality.

PER_UNIT = 100
# What the objective pays for a unit, so that it outweighs the prices.
UNIT = 2_000
