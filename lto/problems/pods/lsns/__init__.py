"""Pod scheduling as the shared search sees it: blocks, features and the CP-SAT repair."""
